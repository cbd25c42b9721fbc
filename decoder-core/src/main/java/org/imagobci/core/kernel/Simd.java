package org.imagobci.core.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * Chooses between the vector and the plain kernels, once for the process. The system property
 * {@code imago.vector} overrides the choice: {@code off}, or a width of 128, 256 or 512 bits.
 */
public final class Simd {
  static final String PROPERTY = "imago.vector";
  private static final String MODULE = "jdk.incubator.vector";

  static final Loops LOOPS = choose();

  private Simd() {}

  /** The width of the vectors in use, or 0 where the plain kernels run. */
  public static int bits() {
    return LOOPS.lanes() == 1 ? 0 : LOOPS.lanes() * Double.SIZE;
  }

  private static Loops choose() {
    try {
      if (!"off".equals(System.getProperty(PROPERTY)) && compilesVectors()) {
        loadModule();
        Class<?> type = Class.forName(Simd.class.getPackageName() + ".VectorLoops");
        Loops loops = (Loops) type.getDeclaredConstructor().newInstance();
        if (loops.lanes() > 1 && loops.lanes() <= Loops.MAX_LANES) {
          return loops;
        }
      }
      return new PlainLoops();
    } catch (ReflectiveOperationException | LinkageError | RuntimeException unavailable) {
      return new PlainLoops();
    }
  }

  /** Without C2, or a processor with fused multiply-add, vector code is far slower than plain. */
  private static boolean compilesVectors() {
    HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return vm.getVMOption("UseFMA").getValue().equals("true")
        && vm.getVMOption("UseCompiler").getValue().equals("true")
        && vm.getVMOption("TieredStopAtLevel").getValue().equals("4");
  }

  /**
   * {@code --add-modules} makes the JVM print a warning at every start. The launchers export {@code
   * jdk.internal.module} instead, and the module is loaded as the JDK loads its own agents.
   */
  private static void loadModule() throws ReflectiveOperationException {
    if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
    }
  }
}
