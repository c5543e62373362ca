# What a program does around its replies: at the terminal, on standard output, as it ends, and after that.
load support

GATE=(trisafe gate --family benign --size 1:5 --cases 40)

# bats test_tags=quick
@test "a program that asks the terminal for a password fails at once" {
  link_server "${STATIC_NETLIB[@]}"
  expect 2 timeout 100 script -qec "${GATE[*]} --subject 'exec:read word </dev/tty && ./server'" /dev/null </dev/null
  has "$out" /dev/tty "a subject has no terminal"
}

# bats test_tags=quick
@test "a daemon lives as long as the run, and no longer" {
  link_server "${STATIC_NETLIB[@]}"
  cat >start.sh <<'END'
[ ! -s pids ] || kill -0 "$(head -n 1 pids)" || exit 3
setsid sh -c 'echo $$ >>pids; sleep 1000 & echo $! >>pids; wait' &
until [ -s pids ]; do sleep 0.01; done
exec ./server
END
  expect 0 "${GATE[@]}" --subject 'exec:sh start.sh'
  pids=$(<pids)
  for pid in $pids; do WITHIN=10 eventually has_ended "$pid"; done
}

# bats test_tags=quick
@test "a program that fails once its input ends is named" {
  link_server "${STATIC_NETLIB[@]}"
  attempt trisafe replay --subject 'exec:./server; echo bad free >&2; kill -ABRT $$' "$CORPUS/known-empty.json"
  has "$err" "failed once its input had ended (Aborted; it printed: bad free)"
  expect 0 "${GATE[@]}" --subject 'exec:./server; sleep 0.7; exit 1' --out run
  expect 0 trisafe report run --out again
  for text in "${out//$'\n'/ }" "$(<run/summary.md)" "$(<again/junit.xml)" "$(<again/report.html)"; do
    has "$text" "failed once its input had ended (exit status 1)"
  done
  expect 0 "${GATE[@]}" --subject exec:./server
  lacks "$out$err" "its input"
}

@test "nothing that a Python port prints or reads reaches the protocol" {
  cat >noisy.py <<'END'
import os
print("banner")
os.write(1, b"native banner\nand half a line")
END
  cat >served.py <<'END'
import noisy, os, runpy, trisafe_subject
print("after the import", flush=True)
serve = trisafe_subject.serve
def noisily(routine):
    return lambda *arguments: (os.write(1, b" ** On entry to DLATRS\n"), os.read(0, 99), routine(*arguments))[-1]
trisafe_subject.serve = lambda routines, *more, **named: serve({"dlatrs": noisily(routines["dlatrs"])}, *more, **named)
runpy.run_path(os.environ["SOURCE"] + "/subjects/tests/port.py")
END
  expect 0 "${GATE[@]}" --routine dlatrs --subject "exec:$PYTHON served.py none info" --out run
  subject_holds run '.total.judged == 40'
}

@test "nothing that a Java port writes to descriptor 1 reaches the protocol" {
  cat >Noisy.java <<'END'
public class Noisy {
  public static void main(String[] words) throws Exception {
    System.out.println("banner");
    TrisafeSubject.serve(java.util.Map.of("dlatrs", arguments -> {
      new ProcessBuilder("echo", "native").redirectOutput(ProcessBuilder.Redirect.INHERIT).start().waitFor();
      arguments.doubles("SCALE")[0] = 1;
      return 0;
    }), "none", "noisy");
  }
}
END
  javac -d . Noisy.java "$SERVERS/TrisafeSubject.java"
  expect 0 trisafe replay --subject 'exec:java Noisy' "$CORPUS/dlatrs-scale-unwritten.json"
}

# bats test_tags=quick
@test "what a library prints as it is loaded does not reach the protocol of server.c" {
  cc -shared -fPIC -x c - -o libbanner.so <<'END'
#include <unistd.h>
__attribute__((constructor)) static void banner(void) { (void)!write(1, "licensed to\nyou", 15); }
END
  link_server -Wl,--no-as-needed ./libbanner.so "${STATIC_NETLIB[@]}"
  expect 0 "${GATE[@]}" --subject exec:./server
  refuses "its first line is 'usage: server'" trisafe gate --subject 'exec:echo usage: server'
}
