<?xml version="1.0" encoding="UTF-8"?>
<!-- Uses every feature of version 1. Later releases must read it as it is, so never edit it. -->
<mortise version="1" profile="${MORTISE_FIXTURE_PROFILE:live}"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:noNamespaceSchemaLocation="mortise-1.xsd">
  <alias name="Mailer" type="dev.mortise.tests.config.Shop.Mailer"/>
  <alias name="Greeter" type="dev.mortise.tests.config.Shop$Greeter"/>
  <alias name="Box" type="dev.mortise.tests.config.Shop.Box"/>

  <value name="title" priority="2">Café Müller<meta key="lang">de</meta></value>
  <value name="host">${MORTISE_FIXTURE_HOST:mail.example}</value>
  <value name="timeout" type="Duration">30s</value>
  <value name="ports" type="List[int]">25, 587</value>
  <value name="separator" static="separator@java.io.File"/>
  <value name="indent" trim="false">  </value>
  <value name="zones">
    <item>Europe/Paris</item>
    <item static="UTC.id@java.time.ZoneOffset"/>
    <item trim="false"> a, b</item>
  </value>
  <value name="motto" plugin="extras" static="MOTTO@extras.Words"/>

  <part contract="Greeter" class="dev.mortise.tests.config.Shop.Hello" name="formal" priority="5" lifetime="shared">
    <arg>Good day</arg>
    <meta key="tone">formal</meta>
    <export contract="java.lang.AutoCloseable" name="greeter"/>
  </part>
  <part contract="Box[Duration]" class="dev.mortise.tests.config.Shop.Crate" lifetime="non-shared">
    <arg>5m</arg>
  </part>
  <part class="dev.mortise.tests.config.Shop.Session" lifetime="scoped" scope="request"/>
  <part contract="dev.mortise.tests.config.Shop.Work" class="dev.mortise.tests.config.Shop.Job"
        lifetime="per-call" scope="request"/>
  <part contract="Greeter" name="extra" class="extras.Hi" plugin="extras"/>

  <interceptor class="dev.mortise.tests.config.Shop.Tag" order="-10">
    <calls contract="Greeter" method="gre*" annotation="dev.mortise.tests.config.Shop.Audited" where="tone=formal"/>
    <arg>audit</arg>
  </interceptor>
  <decorator contract="Greeter" name="formal" class="dev.mortise.tests.config.Shop.Suffix" order="10">
    <arg import="Greeter"/>
    <arg>!</arg>
  </decorator>
  <disable class="dev.mortise.tests.config.Shop.Annotated"/>

  <part contract="Mailer" class="dev.mortise.tests.config.Shop.Smtp">
    <arg import="String" name="host"/>
    <arg type="int">587</arg>
    <set property="timeout" import="Duration" name="timeout"/>
    <set property="retries">3</set>
  </part>

  <profile name="live"/>
  <profile name="test">
    <value name="title">Test shop</value>
    <disable contract="Mailer"/>
    <part contract="Mailer" class="dev.mortise.tests.config.Shop.StubMailer"/>
  </profile>
</mortise>
