package org.imagobci.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.covariance.Layout;
import org.imagobci.io.npy.Npy;

/**
 * Takes a folder and the names of workloads. For each it calibrates a model, and writes NAME.npz
 * for the peers: the signal, the fitted arrays, and the class that Imago gives on each hop.
 */
public final class Prepare {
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
    // The decoders that have peers are chains of steps, whose inner arrays are the ones needed.
    Map<String, DMatrixRMaj> arrays = new TreeMap<>();
    for (List<Parameters> steps = List.of(hop.parameters());
        !steps.isEmpty();
        steps = steps.get(0).parts()) {
      arrays.putAll(steps.get(0).arrays());
    }
    for (Map.Entry<String, DMatrixRMaj> array : arrays.entrySet()) {
      DMatrixRMaj matrix = array.getValue();
      write(zip, array.getKey(), matrix.data, matrix.numRows, matrix.numCols);
    }
  }

  private static void write(ZipOutputStream zip, String name, double[] values, int... shape)
      throws IOException {
    zip.putNextEntry(new ZipEntry(name + ".npy"));
    Npy.write(zip, shape, values);
  }
}
