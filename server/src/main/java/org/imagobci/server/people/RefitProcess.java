package org.imagobci.server.people;

import java.nio.file.Path;
import java.time.Clock;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.core.ImagoException;
import org.imagobci.server.background.BackgroundProcess;

/** The process in which {@link Refits} runs one refit: {@code DATA ID DECODER [PRIOR]}. */
final class RefitProcess {
  private RefitProcess() {}

  public static void main(String[] arguments) {
    BackgroundProcess.enter();
    try (People people = new People(Path.of(arguments[0]), Clock.systemDefaultZone())) {
      Prior prior = arguments.length > 3 ? Prior.read(Path.of(arguments[3])) : Prior.builtIn();
      System.out.println(Refit.run(people, arguments[1], arguments[2], prior).text());
    } catch (ImagoException e) {
      System.out.println(e.getMessage());
    } catch (OutOfMemoryError e) {
      System.out.println("Out of memory. " + Refit.MORE_MEMORY);
    }
  }
}
