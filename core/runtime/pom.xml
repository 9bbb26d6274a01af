<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.codemode</groupId>
    <artifactId>codemode-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>codemode-runtime</artifactId>
  <description>The one entry point for every front end</description>

  <properties>
    <!-- These tests spend much of their time waiting for workers and timers. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-catalog</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-typegen</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-sandbox-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-connectors</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-store</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-snippets</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.ben-manes.caffeine</groupId>
      <artifactId>caffeine</artifactId>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.knuddels</groupId>
      <artifactId>jtokkit</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.victools</groupId>
      <artifactId>jsonschema-generator</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.victools</groupId>
      <artifactId>jsonschema-module-jackson</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-test-support</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>on-postgres</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>stored</groups>
              <reportNameSuffix>postgres</reportNameSuffix>
              <systemPropertyVariables>
                <codemode.test.postgres>true</codemode.test.postgres>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
