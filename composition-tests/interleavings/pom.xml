<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mortise</groupId>
    <artifactId>composition-tests</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>composition-tests-interleavings</artifactId>
  <name>Mortise tests: interleavings</name>
  <description>Searches the interleavings of publication, holds and waiting with Lincheck.</description>

  <properties>
    <!-- How many times the usual number of interleavings to try. -->
    <interleavings>1</interleavings>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.jetbrains.lincheck</groupId>
      <artifactId>lincheck</artifactId>
      <version>3.7</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy-agent</artifactId>
      <version>1.14.12</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>properties</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!--
            The JVM warns if an agent is loaded late, uses Unsafe, or adds to the boot class path while classes are shared.
            With one processor, Holds has the same four stripes on every machine.
          -->
          <argLine>@{argLine} "-javaagent:${net.bytebuddy:byte-buddy-agent:jar}" -Xshare:off -Dsun.misc.unsafe.memory.access=allow -XX:ActiveProcessorCount=1 -XX:TieredStopAtLevel=1</argLine>
          <systemPropertyVariables>
            <interleavings>${interleavings}</interleavings>
            <!-- It warns of each field of each lambda. -->
            <lincheck.logLevel>ERROR</lincheck.logLevel>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
