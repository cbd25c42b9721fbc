<configuration>
  <!-- Standard output is for results. IMAGO_LOG=debug adds the stack traces of failures. -->
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <!-- Names from streams and clients cannot forge a line or steer the terminal. -->
      <pattern>%d{HH:mm:ss} %-5level %replace(%msg){'\p{Cc}', ' '}%n</pattern>
    </encoder>
  </appender>

  <!-- A terminal that is held, as by selecting text on Windows, must stop no other thread. -->
  <appender name="queued" class="ch.qos.logback.classic.AsyncAppender">
    <neverBlock>true</neverBlock>
    <discardingThreshold>0</discardingThreshold>
    <appender-ref ref="stderr"/>
  </appender>

  <logger name="org.imagobci" level="${IMAGO_LOG:-info}"/>
  <root level="warn">
    <appender-ref ref="queued"/>
  </root>
</configuration>
