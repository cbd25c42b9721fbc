package org.imagobci.speed;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Arrays;
import java.util.Map;

/** What the measuring programs share: each result is one line of JSON. */
final class Results {
  private Results() {}

  static void print(Map<String, Object> result) {
    System.out.println(new ObjectMapper().valueToTree(result).toString());
  }

  static double quantile(double[] values, double share) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }
}
