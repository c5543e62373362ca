// Makes the calls that come on standard input, until it ends. The contract tests start it under an emulator.
#include <cstdio>
#include <vector>

#include "suites/tests/solve_call.hpp"

int main() {
  long served = 0;
  for (trisafe::test::SolveCall call; std::fread(&call, sizeof call, 1, stdin) == 1; ++served) {
    std::vector<char> matrix(call.matrix_bytes + 1);
    std::vector<char> x(call.x_bytes + 1);
    std::vector<char> norms(call.norm_bytes + 1);
    for (std::vector<char>* array : {&matrix, &x, &norms}) {
      if (std::fread(array->data(), 1, array->size() - 1, stdin) != array->size() - 1) return 1;
    }
    make_call(call, matrix.data(), x.data(), norms.data());
    std::fwrite(&call, sizeof call, 1, stdout);
    std::fwrite(x.data(), 1, call.x_bytes, stdout);
    std::fwrite(norms.data(), 1, call.norm_bytes, stdout);
    std::fflush(stdout);
  }
  std::fprintf(stderr, "solve_server: %ld calls on %s\n", served, trisafe_vector_target());
}
