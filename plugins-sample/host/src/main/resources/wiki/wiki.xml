<?xml version="1.0" encoding="UTF-8"?>
<!-- Save a change here and the running wiki follows. A start without this file makes it anew. -->
<mortise version="1">
  <value name="wiki.title">Mortise wiki</value>

  <!-- Times the calls that it selects, for the foot of the page. Try method="*". -->
  <interceptor class="dev.mortise.sample.host.TimingInterceptor">
    <calls contract="dev.mortise.sample.wiki.Renderer" method="render"/>
    <arg import="dev.mortise.sample.host.Timings"/>
  </interceptor>
</mortise>
