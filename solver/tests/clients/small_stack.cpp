// Solves of every kind in a thread with the least stack that there is. Each x is checked at its last entry.
#include <dlfcn.h>
#include <pthread.h>

#include <cmath>
#include <cstdio>
#include <string>
#include <trisafe/trisafe.hpp>
#include <vector>

namespace {

int solves = 0;

/// Lower bidiagonal, so that x grows by `growth` at each step, up to the scale.
template <class T>
void solve(char letter, int n, int kd, const char* trans, trisafe::Real<T> growth) {
  std::vector<T> band(static_cast<std::size_t>(n) * (kd + 1));
  for (std::size_t j = 0; j < band.size(); j += kd + 1) {
    band[j] = 1;
    band[j + 1] = -growth;
  }
  const int first = *trans == 'N' ? 0 : n - 1;
  std::vector<T> x(n);
  std::vector<trisafe::Real<T>> norms(n);
  x[first] = 1;
  std::vector<T> again = x;
  trisafe::Real<T> scale = 0;
  const int leading = kd + 1;
  int info = 0;
  using Routine = void (*)(const char*, const char*, const char*, const char*, const int*, const int*,
                           const T*, const int*, T*, void*, void*, int*);
  reinterpret_cast<Routine>(dlsym(RTLD_DEFAULT, (letter + std::string("latbs_")).c_str()))(
      "L", trans, "N", "N", &n, &kd, band.data(), &leading, x.data(), &scale, norms.data(), &info);
  std::vector<std::byte> workspace(trisafe::workspace_bytes<T>(n));
  (void)trisafe::solve(trisafe::BandMatrix<T>(band, kd, leading, trisafe::Triangle::lower),
                       *trans == 'N' ? trisafe::Operation::none : trisafe::Operation::transpose, again,
                       {.workspace = workspace});
  const T last = x[n - 1 - first];
  solves += std::isnan(growth) ? scale == 0 : std::real(last) >= 1 && last == again[n - 1 - first];
}

/// The identity, with ones and one NaN on the right.
void solve_columns() {
  const int n = 100;
  const int length = 1;
  std::vector<std::complex<double>> a(n * n);
  for (std::size_t j = 0; j < a.size(); j += n + 1) a[j] = 1;
  std::vector<std::complex<double>> x(n * n, 1);
  x[5 * n] = NAN;
  std::vector<double> scales(n);
  std::vector<double> norms(n);
  double work = 0;
  int info = 0;
  reinterpret_cast<void (*)(...)>(dlsym(RTLD_DEFAULT, "zlatrs3_"))("L", "N", "N", "N", &n, &n, a.data(), &n,
                                                                   x.data(), &n, scales.data(), norms.data(),
                                                                   &work, &length, &info);
  solves += x.back() == 1.0 && scales.back() == 1 && std::isnan(x[5 * n].real());
}

void* solve_all(void* /*unused*/) {
  solve_columns();
  for (const int n : {2, 100, 300}) {
    for (const int kd : {1, 20, 299}) {
      for (const char* trans : {"N", "T"}) {
        for (const double part : {0.0, 0.2, 0.97, std::nan("")}) {
          solve<float>('s', n, kd, trans, static_cast<float>(std::exp2(128 * part)));
          solve<double>('d', n, kd, trans, std::exp2(1024 * part));
          solve<std::complex<float>>('c', n, kd, trans, static_cast<float>(std::exp2(128 * part)));
          solve<std::complex<double>>('z', n, kd, trans, std::exp2(1024 * part));
        }
      }
    }
  }
  return nullptr;
}

}  // namespace

int main() {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_t thread;
  if (pthread_attr_setstacksize(&attributes, 16384) != 0 ||
      pthread_create(&thread, &attributes, solve_all, nullptr) != 0)
    return 2;
  pthread_join(thread, nullptr);
  std::printf("%d\n", solves);
}
