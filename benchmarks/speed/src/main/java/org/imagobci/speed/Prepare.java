package org.imagobci.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.classify.Blend;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.covariance.Layout;
import org.imagobci.io.npy.Npy;

/**
 * Takes a folder and the names of workloads. For each it calibrates a model, and writes NAME.npz
 * for the peers: the signal, the fitted arrays, and the class that Imago gives on each hop.
 */
public final class Prepare {
  /** A classifier's weight in the scores, and the arrays of all its steps. */
  private record Member(double share, Map<String, DMatrixRMaj> arrays) {}

  private Prepare() {}

  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    for (String name : List.of(args).subList(1, args.length)) {
      Workload workload = Workload.named(name);
      if (!Files.exists(workload.modelFile(folder))) {
        ModelFile.write(workload.modelFile(folder), workload.calibrate());
      }
      try (ZipOutputStream zip =
          new ZipOutputStream(Files.newOutputStream(folder.resolve(name + ".npz")))) {
        zip.setLevel(0);
        export(workload, folder, zip);
      }
    }
  }

  private static void export(Workload workload, Path folder, ZipOutputStream zip)
      throws IOException {
    Layout layout = ModelFile.read(workload.modelFile(folder)).layout();
    double[] bands =
        layout.bands().stream()
            .flatMapToDouble(b -> DoubleStream.of(b.lowHz(), b.highHz()))
            .toArray();
    write(zip, "bands", bands, bands.length / 2, 2);
    write(
        zip, "layout", new double[] {workload.rateHz(), layout.spanHops(), layout.shrinkage()}, 3);
    write(
        zip,
        "signal",
        workload.loop(),
        Workload.LOOP_HOPS,
        layout.hopSamples(),
        workload.channels());
    Hop hop = workload.hop(folder, AdaptMode.NONE);
    double[] labels = new double[Workload.LOOP_HOPS];
    Arrays.setAll(labels, i -> hop.decide());
    write(zip, "labels", labels, labels.length);
    List<Member> members = members(hop.parameters(), 1, Map.of());
    write(zip, "shares", members.stream().mapToDouble(Member::share).toArray(), members.size());
    for (int i = 0; i < members.size(); i++) {
      for (Map.Entry<String, DMatrixRMaj> array : members.get(i).arrays().entrySet()) {
        DMatrixRMaj matrix = array.getValue();
        String name = "member" + i + "." + array.getKey();
        write(zip, name, matrix.data, matrix.numRows, matrix.numCols);
      }
    }
  }

  /** The decoders that have peers are blends of chains of steps. */
  private static List<Member> members(
      Parameters step, double share, Map<String, DMatrixRMaj> outer) {
    if (step.kind().equals(Blend.KIND)) {
      List<Member> members = new ArrayList<>();
      for (int i = 0; i < step.parts().size(); i++) {
        members.addAll(members(step.parts().get(i), share * step.array("weights").get(i), outer));
      }
      return members;
    }
    Map<String, DMatrixRMaj> arrays = new TreeMap<>(outer);
    arrays.putAll(step.arrays());
    return step.parts().isEmpty()
        ? List.of(new Member(share, arrays))
        : members(step.parts().get(0), share, arrays);
  }

  private static void write(ZipOutputStream zip, String name, double[] values, int... shape)
      throws IOException {
    zip.putNextEntry(new ZipEntry(name + ".npy"));
    Npy.write(zip, shape, values);
  }
}
