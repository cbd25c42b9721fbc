import java.io.FileInputStream;
import java.io.IOException;

/** Holds a file open, as a virus scanner does, until its standard input ends. */
final class Holder {
  private Holder() {}

  public static void main(String[] arguments) throws IOException {
    try (FileInputStream held = new FileInputStream(arguments[0])) {
      System.out.println("holding " + held.available() + " bytes");
      System.in.readAllBytes();
    }
  }
}
