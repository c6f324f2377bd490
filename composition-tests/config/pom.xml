<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mortise</groupId>
    <artifactId>composition-tests</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>composition-tests-config</artifactId>
  <name>Mortise tests: configuration</name>
  <description>Wiring from a configuration file.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <environmentVariables>
            <MORTISE_TEST_VARIABLE>from the environment</MORTISE_TEST_VARIABLE>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
