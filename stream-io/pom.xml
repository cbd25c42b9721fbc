<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.imagobci</groupId>
    <artifactId>imago</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>stream-io</artifactId>
  <description>LSL, amplifier profiles, recording formats and the simulated amplifier.</description>

  <properties>
    <!-- The activation of fetch-liblsl repeats this version; FetchLiblsl holds its hashes. -->
    <pylsl.version>1.18.6</pylsl.version>
    <liblsl.cache>${project.basedir}/../.cache/pylsl-${pylsl.version}</liblsl.cache>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.imagobci</groupId>
      <artifactId>decoder-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.19.1</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <version>1.14.1</version>
    </dependency>
    <dependency>
      <groupId>com.github.albfernandez</groupId>
      <artifactId>juniversalchardet</artifactId>
      <version>2.5.2</version>
    </dependency>
    <dependency>
      <groupId>us.hebi.matlab.mat</groupId>
      <artifactId>mfl-core</artifactId>
      <version>0.5.15</version>
    </dependency>
    <dependency>
      <groupId>io.jhdf</groupId>
      <artifactId>jhdf</artifactId>
      <version>0.13.0</version>
      <!-- MATLAB compresses with deflate alone, and this brings native code. -->
      <exclusions>
        <exclusion><groupId>at.yawk.lz4</groupId><artifactId>lz4-java</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource><directory>src/main/resources</directory></resource>
      <resource><directory>${liblsl.cache}/resources</directory></resource>
    </resources>
  </build>

  <profiles>
    <!-- Takes liblsl for Windows, Linux and macOS from the wheels of pylsl, once. -->
    <profile>
      <id>fetch-liblsl</id>
      <activation>
        <file><missing>${basedir}/../.cache/pylsl-1.18.6/complete</missing></file>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.5.1</version>
            <executions>
              <execution>
                <phase>generate-resources</phase>
                <goals><goal>exec</goal></goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <arguments>
                    <argument>src/build/FetchLiblsl.java</argument>
                    <argument>${pylsl.version}</argument>
                    <argument>${liblsl.cache}</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
