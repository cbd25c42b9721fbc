package org.imagobci.io.format;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.imagobci.io.npy.Npy;

/** Small files of each binary format, laid out from the formats' descriptions. */
final class Samples {
  private Samples() {}

  /** C3 in mV, 4 samples a one-second record, where sample i is i uV; one record an annotation. */
  static byte[] edf(String variant, long declaredRecords, String... annotations) {
    Bytes file = new Bytes().fields(8, 0).fields(80, "X X X X", "Startdate X");
    file.fields(8, "01.01.85", "00.00.00", 768).fields(44, variant);
    file.fields(8, declaredRecords, 1).fields(4, 2).fields(16, "C3", "EDF Annotations");
    file.fields(80, "", "").fields(8, "mV", "", -1, -1, 1, 1, -1000, -32768, 1000, 32767);
    file.fields(80, "", "").fields(8, 4, 32).fields(32, "", "");
    for (int record = 0; record < annotations.length; record++) {
      int first = 4 * record;
      file.ints(2, first, first + 1, first + 2, first + 3);
      int end = file.size() + 64;
      file.text(annotations[record].replace('|', '\24').replace('~', '\25')).zerosTo(end);
    }
    return file.toArray();
  }

  /**
   * As in BCI Competition IV 2a: EEG-C3 and EOG-left at 250 Hz, and a trial every 8 s whose cue
   * comes after 2 s and lasts 1.25 s. Sample i of EEG-C3 is i / 10 uV.
   */
  static byte[] gdf(double version, int... cues) {
    boolean second = version >= 1.9;
    int samples = 2000 * cues.length;
    Bytes file = new Bytes().text("GDF " + version).zerosTo(184);
    file.ints(8, second ? 4 : 768).zerosTo(236).ints(8, samples);
    if (version >= 2.21) {
      file.doubles(1 / 250.0);
    } else {
      file.ints(4, 1, 250);
    }
    file.ints(4, 2).fields(16, "EEG-C3", "EOG-left").fields(80, "", "");
    if (second) {
      file.fields(6, "", "").ints(2, 4275, 4274).doubles(-100, -1, 100, 1, -1000, -1, 1000, 1);
    } else {
      file.fields(8, "\u00B5V", "mV").doubles(-100, -1, 100, 1).ints(8, -1000, -1, 1000, 1);
    }
    file.fields(80, "", "").ints(4, 1, 1, 3, 16).zerosTo(768);
    if (second) {
      file.ints(1, 1).ints(3, 7).text("\0rest\0\0").zerosTo(1024);
    }
    for (int i = 0; i < samples; i++) {
      file.ints(2, i).floats(i % 2);
    }
    int events = 2 * cues.length;
    file.ints(1, 3);
    if (second) {
      file.ints(3, events).floats(250);
    } else {
      file.ints(3, 250).ints(4, events);
    }
    for (int trial = 0; trial < cues.length; trial++) {
      file.ints(4, 2000 * trial + 1, 2000 * trial + 501);
    }
    for (int cue : cues) {
      file.ints(2, 768, cue);
    }
    file.ints(2, new long[events]);
    for (int trial = 0; trial < cues.length; trial++) {
      file.ints(4, 1875, 313);
    }
    return file.toArray();
  }

  /** A compressed MATLAB 7 file with the variable classlabel, doubles stored as bytes. */
  static byte[] mat(long... labels) throws IOException {
    Bytes matrix = new Bytes().ints(4, 6, 8, 6, 0, 5, 8, labels.length, 1);
    matrix.ints(4, 1, 10).text("classlabel").zerosTo(56).ints(4, 2, labels.length).ints(1, labels);
    matrix.zerosTo((matrix.size() + 7) / 8 * 8);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      out.write(new Bytes().ints(4, 14, matrix.size()).raw(matrix.toArray()).toArray());
    }
    Bytes file = new Bytes().fields(124, "MATLAB 5.0 MAT-file").ints(2, 0x100).text("IM");
    return file.ints(4, 15, packed.size()).raw(packed.toByteArray()).toArray();
  }

  /** The counts in {@link #cnt}: three channels of noise with offsets. */
  static int[][] cntCounts(int noise) {
    Random random = new Random(1);
    int[][] counts = new int[3][];
    for (int channel = 0; channel < counts.length; channel++) {
      int offset = channel * noise;
      counts[channel] = random.ints(400, offset - noise, offset + noise).toArray();
    }
    return counts;
  }

  /** 500 Hz, half a microvolt a count above a baseline of 10, and the event 7 at sample 100. */
  static byte[] cnt(int[][] counts, int width, int declaredSamples, int runLength) {
    int start = 900 + 75 * counts.length;
    int frame = width * counts.length;
    Bytes file = new Bytes().text("Version 3.0").zerosTo(370).ints(2, counts.length);
    file.zerosTo(376).ints(2, 500).zerosTo(864).ints(4, declaredSamples).zerosTo(886);
    file.ints(4, start + frame * counts[0].length, 0, runLength == 1 ? 1 : runLength * width);
    for (int channel = 0; channel < counts.length; channel++) {
      int at = 900 + 75 * channel;
      file.zerosTo(at).text("C" + (channel + 1)).zerosTo(at + 47).ints(2, 10);
      file.zerosTo(at + 59).floats(204.8).zerosTo(at + 71).floats(0.5);
    }
    for (int first = 0; first < counts[0].length; first += runLength) {
      for (int[] channel : counts) {
        for (int i = 0; i < runLength; i++) {
          file.ints(width, channel[first + i]);
        }
      }
    }
    file.ints(1, 2).ints(4, 19, 0).ints(2, 7, 0).ints(4, start + frame * 101L);
    return file.zerosTo(file.size() + 11).toArray();
  }

  static byte[] npy(int[] shape, double... values) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Npy.write(out, shape, values);
    return out.toByteArray();
  }

  static byte[] npz(byte[] covariances, String labelsName, byte[] labels) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out, StandardCharsets.UTF_8)) {
      for (String name : new String[] {"covariances", labelsName}) {
        ZipEntry entry = new ZipEntry(name + ".npy");
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(name.equals(labelsName) ? labels : covariances);
      }
    }
    return out.toByteArray();
  }
}
