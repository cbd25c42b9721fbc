package org.imagobci.server.people;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.core.ImagoException;

/** The process in which {@link Refits} runs one refit: {@code DATA ID DECODER [PRIOR]}. */
final class RefitProcess {
  private RefitProcess() {}

  public static void main(String[] arguments) {
    Thread watch = new Thread(RefitProcess::endWithService, "service-watch");
    watch.setDaemon(true);
    watch.start();
    // Windows, which has no nice, heeds this; the threads that it starts inherit it.
    Thread.currentThread().setPriority(Thread.MIN_PRIORITY);
    try (People people = new People(Path.of(arguments[0]), Clock.systemDefaultZone())) {
      Prior prior = arguments.length > 3 ? Prior.read(Path.of(arguments[3])) : Prior.builtIn();
      System.out.println(Refit.run(people, arguments[1], arguments[2], prior).text());
    } catch (ImagoException e) {
      System.out.println(e.getMessage());
    } catch (OutOfMemoryError e) {
      System.out.println("Out of memory. " + Refit.MORE_MEMORY);
    }
  }

  /** The service holds the other end of the standard input, until it ends or is killed. */
  private static void endWithService() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }
}
