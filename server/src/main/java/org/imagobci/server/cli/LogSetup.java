package org.imagobci.server.cli;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.ClassicConstants;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.spi.ContextAwareBase;

/**
 * The log's settings, in code because reading them as XML slows every start. It is public only so
 * that Logback can make it.
 */
public final class LogSetup extends ContextAwareBase implements Configurator {
  private static final String LEVEL = "IMAGO_LOG";

  /** Names from streams and clients cannot forge a line or steer the terminal. */
  private static final String PATTERN = "%d{HH:mm:ss} %-5level %replace(%msg){'\\p{Cc}', ' '}%n";

  @Override
  public ExecutionStatus configure(LoggerContext log) {
    if (System.getProperty(ClassicConstants.CONFIG_FILE_PROPERTY) != null) {
      return ExecutionStatus.INVOKE_NEXT_IF_ANY;
    }
    String level = System.getProperty(LEVEL, System.getenv(LEVEL));
    log.getLogger("org.imagobci").setLevel(Level.toLevel(level, Level.INFO));
    Logger root = log.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(Level.WARN);
    root.addAppender(queued(log, standardError(log)));
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** Standard output is for results. */
  private static Appender<ILoggingEvent> standardError(LoggerContext log) {
    PatternLayoutEncoder encoder = new PatternLayoutEncoder();
    encoder.setContext(log);
    encoder.setPattern(PATTERN);
    encoder.start();
    ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
    console.setContext(log);
    console.setTarget("System.err");
    console.setEncoder(encoder);
    console.start();
    return console;
  }

  /** A terminal that is held, as by selecting text on Windows, must stop no other thread. */
  private static Appender<ILoggingEvent> queued(LoggerContext log, Appender<ILoggingEvent> target) {
    AsyncAppender queue = new AsyncAppender();
    queue.setContext(log);
    queue.setName("log");
    queue.setNeverBlock(true);
    queue.setDiscardingThreshold(0);
    queue.addAppender(target);
    queue.start();
    return queue;
  }
}
