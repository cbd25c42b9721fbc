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

  <artifactId>decoder-core</artifactId>
  <description>Geometry, filters, classifiers, adaptation and commands, without I/O.</description>

  <properties>
    <!-- The release is set for each execution below. -->
    <maven.compiler.release/>
    <maven.compiler.testRelease>17</maven.compiler.testRelease>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>0.46.1</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <release>17</release>
            </configuration>
          </execution>
          <!-- The Vector API is compiled apart: javac always warns of an incubating module, and
               a newer JDK cannot compile against it for an older release. -->
          <execution>
            <id>vector</id>
            <phase>compile</phase>
            <goals><goal>compile</goal></goals>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/main/vector</root>
              </compileSourceRoots>
              <source>17</source>
              <target>17</target>
              <showWarnings>false</showWarnings>
              <compilerArgs>
                <arg>--add-modules=jdk.incubator.vector</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
