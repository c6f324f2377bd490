<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mortise</groupId>
    <artifactId>mortise-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>composition-di-bridge</artifactId>
  <name>Mortise DI bridge</name>
  <description>Two-way integration with Guice and Spring.</description>

  <properties>
    <!-- It brings Spring Framework 6.2. -->
    <spring-boot3.version>3.5.16</spring-boot3.version>
    <!-- Guice and Spring are automatic modules, and optional although they appear in signatures. -->
    <lint.options>-Xlint:all,-requires-automatic,-exports</lint.options>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.mortise</groupId>
      <artifactId>composition-runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.inject</groupId>
      <artifactId>guice</artifactId>
      <version>${guice.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-context</artifactId>
      <version>${spring.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-autoconfigure</artifactId>
      <version>${spring-boot.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-health</artifactId>
      <version>${spring-boot.version}</version>
      <optional>true</optional>
    </dependency>
    <!-- Boot 3 has its health types here, in another package than Boot 4. -->
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-actuator</artifactId>
      <version>${spring-boot3.version}</version>
      <optional>true</optional>
    </dependency>
    <!-- The health classes carry its annotations, which javac wants to read. -->
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-annotations</artifactId>
      <version>2.21</version>
      <scope>provided</scope>
    </dependency>

    <dependency>
      <groupId>dev.mortise</groupId>
      <artifactId>composition-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Each run has one DI container on its class path, as a user has. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>@{argLine} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC</argLine>
        </configuration>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludes>
                <exclude>**/spring/**</exclude>
                <exclude>**/boot/**</exclude>
                <exclude>**/*$*</exclude>
              </excludes>
              <classpathDependencyExcludes>
                <exclude>org.springframework:*</exclude>
                <exclude>org.springframework.boot:*</exclude>
              </classpathDependencyExcludes>
            </configuration>
          </execution>
          <execution>
            <id>spring-7</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <reportNameSuffix>spring-7</reportNameSuffix>
              <includes>
                <include>**/spring/*Test</include>
                <include>**/boot/*Test</include>
              </includes>
              <classpathDependencyExcludes>
                <exclude>com.google.inject:guice</exclude>
                <exclude>com.google.guava:*</exclude>
                <exclude>org.springframework.boot:spring-boot-actuator</exclude>
              </classpathDependencyExcludes>
              <systemPropertyVariables>
                <expected.spring>7.</expected.spring>
              </systemPropertyVariables>
            </configuration>
          </execution>
          <execution>
            <id>spring-6</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <reportNameSuffix>spring-6</reportNameSuffix>
              <includes>
                <include>**/spring/*Test</include>
                <include>**/boot/*Test</include>
              </includes>
              <classpathDependencyExcludes>
                <exclude>com.google.inject:guice</exclude>
                <exclude>com.google.guava:*</exclude>
                <exclude>org.springframework:*</exclude>
                <exclude>org.springframework.boot:spring-boot</exclude>
                <exclude>org.springframework.boot:spring-boot-autoconfigure</exclude>
                <exclude>org.springframework.boot:spring-boot-health</exclude>
                <exclude>io.micrometer:*</exclude>
              </classpathDependencyExcludes>
              <additionalClasspathDependencies>
                <dependency>
                  <groupId>org.springframework.boot</groupId>
                  <artifactId>spring-boot-autoconfigure</artifactId>
                  <version>${spring-boot3.version}</version>
                </dependency>
              </additionalClasspathDependencies>
              <systemPropertyVariables>
                <expected.spring>6.2.</expected.spring>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
