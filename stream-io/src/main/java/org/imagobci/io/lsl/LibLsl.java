package org.imagobci.io.lsl;

import com.sun.jna.Pointer;
import java.nio.charset.StandardCharsets;

/**
 * liblsl's C API, mapped directly. Nothing here may be called before {@link Lsl#require}.
 *
 * <p>C's {@code unsigned long} has 32 bits on Windows and 64 elsewhere. Passing it as {@code long}
 * and receiving it as {@code int} is right under every 64-bit calling convention, and unlike {@code
 * NativeLong} allocates nothing.
 */
final class LibLsl {
  private LibLsl() {}

  static byte[] cString(String text) {
    return (text + '\0').getBytes(StandardCharsets.UTF_8);
  }

  /** Copies a string that liblsl allocated, and frees it. */
  static String take(Pointer text) {
    String copy = text.getString(0, "UTF-8");
    lsl_destroy_string(text);
    return copy;
  }

  static native int lsl_library_version();

  static native Pointer lsl_library_info();

  static native double lsl_local_clock();

  static native void lsl_destroy_string(Pointer text);

  static native Pointer lsl_create_streaminfo(
      byte[] name, byte[] type, int channels, double rateHz, int format, byte[] sourceId);

  static native void lsl_destroy_streaminfo(Pointer info);

  static native Pointer lsl_get_xml(Pointer info);

  static native Pointer lsl_get_uid(Pointer info);

  static native Pointer lsl_get_hostname(Pointer info);

  static native double lsl_get_created_at(Pointer info);

  static native Pointer lsl_get_desc(Pointer info);

  static native Pointer lsl_child(Pointer element, byte[] name);

  static native Pointer lsl_append_child(Pointer element, byte[] name);

  static native Pointer lsl_append_child_value(Pointer element, byte[] name, byte[] value);

  static native Pointer lsl_create_outlet(Pointer info, int chunkFrames, int bufferSeconds);

  static native void lsl_destroy_outlet(Pointer outlet);

  static native int lsl_wait_for_consumers(Pointer outlet, double seconds);

  static native int lsl_push_chunk_dtn(Pointer outlet, double[] values, long count, double[] times);

  static native int lsl_push_sample_strt(Pointer outlet, Pointer texts, double time);

  static native Pointer lsl_create_inlet(
      Pointer info, int bufferSeconds, int chunkFrames, int recover);

  static native void lsl_destroy_inlet(Pointer inlet);

  static native Pointer lsl_get_fullinfo(Pointer inlet, double seconds, int[] error);

  static native void lsl_open_stream(Pointer inlet, double seconds, int[] error);

  static native double lsl_time_correction_ex(
      Pointer inlet, double[] remoteTime, double[] uncertainty, double seconds, int[] error);

  static native int lsl_samples_available(Pointer inlet);

  static native double lsl_pull_sample_d(
      Pointer inlet, Pointer values, int count, double seconds, Pointer error);

  static native double lsl_pull_sample_str(
      Pointer inlet, Pointer texts, int count, double seconds, Pointer error);

  static native int lsl_pull_chunk_d(
      Pointer inlet,
      Pointer values,
      Pointer times,
      long valueCapacity,
      long timeCapacity,
      double seconds,
      Pointer error);
}
