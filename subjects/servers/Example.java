// A port in Java, served to trisafe. The port is jlapack, from Debian's libjlapack-java:
//
//   export CLASSPATH=$(printf '%s:' /usr/share/java/{jlapack-*,f2jutil}.jar).
//   javac -d . TrisafeSubject.java Example.java
//   trisafe gate --subject 'exec:java Example' --routine dlatrs --size 0:20 --cases 2000
import java.util.Map;
import org.netlib.lapack.Dlatrs;
import org.netlib.util.doubleW;
import org.netlib.util.intW;

public final class Example {
  public static void main(String[] unused) throws Exception {
    TrisafeSubject.serve(Map.of("dlatrs", call -> {
      doubleW scale = new doubleW(call.doubles("SCALE")[0]);
      intW info = new intW(0);
      Dlatrs.dlatrs(call.text("UPLO"), call.text("TRANS"), call.text("DIAG"), call.text("NORMIN"), call.integer("N"),
          call.doubles("A"), 0, call.integer("LDA"), call.doubles("X"), 0, scale, call.doubles("CNORM"), 0, info);
      call.doubles("SCALE")[0] = scale.val;
      return info.val;
    }), "info", "jlapack");
  }
}
