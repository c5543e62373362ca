import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;

/** Serves Java methods to trisafe, by version 1 of the protocol in docs/protocol.md. It needs Java 17. */
public final class TrisafeSubject {
  /** Overwrites the outputs among its arguments, and returns INFO. */
  public interface Routine {
    int call(Arguments arguments) throws Exception;
  }

  /** By LAPACK's names, with A and LDA in every storage. A complex number takes two places. */
  public record Arguments(Map<String, Object> values) {
    public String text(String name) { return (String) values.get(name); }
    public int integer(String name) { return (Integer) values.get(name); }
    public double[] doubles(String name) { return (double[]) values.get(name); }
    public float[] floats(String name) { return (float[]) values.get(name); }
  }

  private record Known(String request, Object value) {}

  private static final HexFormat HEX = HexFormat.of();

  /** {@code illegal} is "info", "exception" or "none". */
  public static void serve(Map<String, Routine> routines, String illegal, String version) throws IOException {
    PrintStream replies = takeStandardOutput();
    replies.printf("trisafe-subject 1\nroutines %s\nillegal %s\nversion %s\nsees matrix_changed\nready\n",
        String.join(" ", routines.keySet()), illegal, version).flush();
    Map<String, Known> known = new HashMap<>();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
    for (String line; (line = requests.readLine()) != null; ) {
      String[] words = line.split(" ");
      if (words[0].equals("call")) {
        replies.print(call(words, routines.get(words[2]), known) + "\n");
        replies.flush();
        continue;
      }
      known.put(words[1], new Known(words[0], switch (words[0]) {
        case "text" -> new String(HEX.parseHex(words[2]), StandardCharsets.ISO_8859_1);
        case "integer" -> Integer.valueOf(words[2]);
        default -> decode(words);
      }));
    }
  }

  /** What the routines print must not garble a reply. Java's prints go to standard error, and native ones nowhere. */
  private static PrintStream takeStandardOutput() {
    PrintStream original = System.out;
    System.setOut(System.err);
    try {
      PrintStream copy = new PrintStream(new FileOutputStream("/proc/self/fd/1", true));
      original.close(); // This leaves descriptor 1 open on the null device.
      return copy;
    } catch (IOException notLinuxOrASocket) {
      return original;
    }
  }

  private static String call(String[] words, Routine routine, Map<String, Known> known) {
    String[] names = Arrays.copyOfRange(words, 3, words.length);
    Map<String, Object> values = new HashMap<>();
    for (String name : names) {
      Object value = known.get(name).value;
      values.put(name, value instanceof double[] d ? d.clone() : value instanceof float[] f ? f.clone() : value);
    }
    StringBuilder reply = new StringBuilder("returned " + words[1] + " ");
    try {
      reply.append(routine.call(new Arguments(values)));
    } catch (Exception error) {
      String text = error.toString().replaceAll("[^ -~]", " ");
      return "raised " + words[1] + " " + text.substring(0, Math.min(text.length(), 500));
    }
    boolean changed = false;
    for (String name : names) {
      Known before = known.get(name);
      if (before.request.equals("output")) reply.append(' ').append(encode(values.get(name)));
      changed |= before.request.equals("input") && !Objects.deepEquals(before.value, values.get(name));
    }
    return reply + (changed ? " matrix_changed" : "");
  }

  private static Object decode(String[] words) {
    boolean isDouble = "dz".contains(words[2]);
    int reals = Integer.parseInt(words[3]) * ("cz".contains(words[2]) ? 2 : 1);
    ByteBuffer bytes = ByteBuffer.allocate(reals * (isDouble ? 8 : 4));
    for (String piece : Arrays.copyOfRange(words, 4, words.length)) {
      int star = piece.indexOf('*');
      byte[] once = HEX.parseHex(piece, star + 1, piece.length());
      for (int k = star < 0 ? 1 : Integer.parseInt(piece, 0, star, 10); k > 0; --k) bytes.put(once);
    }
    Object array = isDouble ? new double[reals] : new float[reals];
    if (array instanceof double[] d) bytes.rewind().asDoubleBuffer().get(d);
    if (array instanceof float[] f) bytes.rewind().asFloatBuffer().get(f);
    return array;
  }

  private static String encode(Object array) {
    ByteBuffer bytes = ByteBuffer.allocate(array instanceof double[] d ? 8 * d.length : 4 * ((float[]) array).length);
    if (array instanceof double[] d) bytes.asDoubleBuffer().put(d);
    if (array instanceof float[] f) bytes.asFloatBuffer().put(f);
    return bytes.capacity() == 0 ? "-" : HEX.formatHex(bytes.array());
  }
}
