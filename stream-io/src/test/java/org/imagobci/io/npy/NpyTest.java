package org.imagobci.io.npy;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.imagobci.core.ImagoException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyTest {
  private static NpyArray read(String type, boolean columnMajor, String shape, String hex)
      throws IOException {
    String header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }"
            .formatted(type, columnMajor ? "True" : "False", shape);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(
        ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header)
            .getBytes(StandardCharsets.ISO_8859_1));
    out.write(HexFormat.of().parseHex(hex));
    return Npy.read(new ByteArrayInputStream(out.toByteArray()));
  }

  @Test
  void readsWhatItWrites() throws IOException {
    double[] values = new Random(1).doubles(50_000).toArray();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Npy.write(out, new int[] {500, 100}, values);
    NpyArray read = Npy.read(new ByteArrayInputStream(out.toByteArray()));
    assertArrayEquals(new int[] {500, 100}, read.shape());
    assertArrayEquals(values, read.numbers());
  }

  @ParameterizedTest
  @CsvSource({
    "<f4, 0000c03f, 1.5",
    ">f4, 3fc00000, 1.5",
    "<i8, feffffffffffffff, -2",
    "|u1, ff, 255",
    ">i2, 0301, 769"
  })
  void readsEachNumberType(String type, String hex, double value) throws IOException {
    assertArrayEquals(new double[] {value}, read(type, false, "", hex).numbers());
  }

  @Test
  void putsColumnMajorArraysInRowOrder() throws IOException {
    assertArrayEquals(
        new double[] {1, 2, 3, 4, 5, 6}, read("|u1", true, "2, 3", "010402050306").numbers());
  }

  @Test
  void readsStrings() throws IOException {
    assertEquals(
        List.of("ü", "ab"), read("<U2", false, "2,", "fc000000000000006100000062000000").texts());
    assertEquals(List.of("a", "bc"), read("|S2", false, "2,", "61006263").texts());
  }

  @ParameterizedTest
  @CsvSource({
    "|O, 1, pickled",
    "<c16, 1, c16",
    "<f8, 60000000, cut short",
    "<f8, '99999, 99999', limit"
  })
  void refusesWithTheCause(String type, String shape, String cause) {
    String message =
        assertThrows(ImagoException.class, () -> read(type, false, shape, "00")).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
