#include "suites/bench/callers.hpp"

#include <dlfcn.h>

#include "generators/random.hpp"
#include "io/error.hpp"
#include "subjects/common/layout.hpp"

namespace trisafe::bench {

PreparedCaller::PreparedCaller(const subjects::Library& library, const TimeRequest& request)
    : library_(library), request_(request) {
  if (request.activity == Activity::inner_solve) {
    prepare_inner_solve();
  } else if (request.caller == BenchCaller::trevc3) {
    prepare_eigenvectors();
  } else {
    prepare_estimator();
  }
}

bool PreparedCaller::serves(const TimeRequest& request) const {
  return request.activity == request_.activity && request.caller == request_.caller &&
         request.routine == request_.routine && request.n == request_.n &&
         request.bandwidth == request_.bandwidth;
}

double PreparedCaller::result() const {
  double sum = 0;
  for (std::int64_t k = 0; k < result_count_; ++k)
    sum +=
        std::abs(subjects::Scalars(results_, request_.routine, true).get(static_cast<std::size_t>(k)).real());
  return sum;
}

void* PreparedCaller::array(std::int64_t count) {
  return arrays_.emplace_back(2 * static_cast<std::size_t>(count)).data();
}

const std::int64_t* PreparedCaller::integer(std::int64_t value) { return &integers_.emplace_back(value); }

PreparedCaller::Call PreparedCaller::bind(std::string_view name, const Words& words) const {
  // The caller's symbol is decorated as the solve's is.
  const subjects::Symbol& solve = library_.description.routines[request_.routine.index()];
  std::string symbol = solve.name;
  if (const std::size_t at = symbol.find(request_.routine.name()); at != std::string::npos)
    symbol.replace(at + 1, 5, name);
  void* const handle = dlopen(solve.file.c_str(), RTLD_NOW | RTLD_NOLOAD);
  Call call{handle != nullptr && symbol != solve.name ? dlsym(handle, symbol.c_str()) : nullptr};
  if (call.address == nullptr) throw Error("{} has no {}{}", solve.file, request_.routine.name()[0], name);
  // What follows the pointers is the lengths of the options.
  call.words.fill(1);
  for (std::size_t k = 0; k < words.size(); ++k)
    call.words.at(k) = reinterpret_cast<std::uintptr_t>(words[k]);
  return call;
}

void PreparedCaller::factor(std::string_view name, const Words& words) {
  bind(name, words)();
  if (info_ != 0) throw Error("{}{} returned INFO = {}", request_.routine.name()[0], name, info_);
}

// Uniform entries in (-1, 1). A Hermitian matrix, of which this is the upper triangle, gets a diagonal just
// large enough to make it positive definite.
void* PreparedCaller::matrix(std::int64_t leading, std::int64_t offset, std::int64_t stride,
                             std::int64_t above, std::int64_t below, bool hermitian) {
  const std::int64_t n = request_.n;
  generators::Random random("bench-callers", 1, static_cast<std::uint64_t>(n));
  void* const entries = array(leading * n);
  for (std::int64_t j = 0; j < n; ++j) {
    for (std::int64_t i = std::max<std::int64_t>(0, j - above); i <= std::min(n - 1, j + below); ++i) {
      oracle::Complex value{2 * random.significand() - 3, 2 * random.significand() - 3};
      if (hermitian && i == j) value = 3 * std::sqrt(static_cast<double>(above + 1));
      const std::int64_t start =
          request_.routine.storage == oracle::Storage::packed ? j * (j + 1) / 2 : offset + j * stride;
      subjects::Scalars(entries, request_.routine).set(static_cast<std::size_t>(start + i), value);
    }
  }
  return entries;
}

// The triangular estimators get a Cholesky factor. The real routines' IWORK stands where the complex ones'
// RWORK does.
void PreparedCaller::prepare_estimator() {
  const std::int64_t order = request_.n;
  const std::int64_t width = request_.bandwidth;
  const std::int64_t* const n = integer(order);
  const std::int64_t* const kd = integer(width);
  void* const norm = array(1);
  subjects::Scalars(norm, request_.routine, true).set(0, 1);
  void* const pivots = array(order);
  results_ = array(1);
  const auto estimate = [&](std::string_view name, Words words) {
    words.insert(words.end(), {results_, array(4 * order), array(2 * order), &info_});
    call_ = bind(name, words);
  };

  const BenchCaller caller = request_.caller;
  if (caller == BenchCaller::gecon) {
    void* const a = matrix(order, 0, order, width, width, false);
    factor("getrf", {n, n, a, n, pivots, &info_});
    estimate("gecon", {"1", n, a, n, norm});
  } else if (caller == BenchCaller::gbcon) {
    const std::int64_t* const leading = integer(3 * width + 1);
    void* const a = matrix(*leading, 2 * width, *leading - 1, width, width, false);
    factor("gbtrf", {n, n, kd, kd, a, leading, pivots, &info_});
    estimate("gbcon", {"1", n, kd, kd, a, leading, pivots, norm});
  } else if (request_.routine.storage == oracle::Storage::full) {
    void* const a = matrix(order, 0, order, width, 0, true);
    factor("potrf", {"U", n, a, n, &info_});
    if (caller == BenchCaller::pocon) estimate("pocon", {"U", n, a, n, norm});
    if (caller == BenchCaller::trcon) estimate("trcon", {"1", "U", "N", n, a, n});
  } else if (request_.routine.storage == oracle::Storage::band) {
    const std::int64_t* const leading = integer(width + 1);
    void* const a = matrix(*leading, width, width, width, 0, true);
    factor("pbtrf", {"U", n, kd, a, leading, &info_});
    if (caller == BenchCaller::pbcon) estimate("pbcon", {"U", n, kd, a, leading, norm});
    if (caller == BenchCaller::tbcon) estimate("tbcon", {"1", "U", "N", n, kd, a, leading});
  } else {
    void* const a = matrix(order, 0, 0, width, 0, true);
    factor("pptrf", {"U", n, a, &info_});
    if (caller == BenchCaller::ppcon) estimate("ppcon", {"U", n, a, norm});
    if (caller == BenchCaller::tpcon) estimate("tpcon", {"1", "U", "N", n, a});
  }
}

// All right eigenvectors of a triangle like a random matrix's Schur form, whose eigenvalues are sqrt(n) times
// as large as its other entries.
void PreparedCaller::prepare_eigenvectors() {
  const std::int64_t order = request_.n;
  const std::int64_t* const n = integer(order);
  void* const t = matrix(order, 0, order, order, 0, false);
  const subjects::Scalars entries(t, request_.routine);
  for (std::int64_t j = 0; j < order; ++j) {
    const auto place = static_cast<std::size_t>(j * (order + 1));
    entries.set(place, entries.get(place) * std::sqrt(static_cast<double>(order)));
  }
  results_ = array(order * order);
  result_count_ = 2 * order * order;
  call_ = bind("trevc3", {"R", "A", array(order), n, t, n, array(1), integer(1), results_, n, n, array(1),
                          array(2 * order), integer(2 * order), array(order), n, &info_});
}

// xLATRS3 hands a single right-hand side straight to xLATRS.
void PreparedCaller::prepare_inner_solve() {
  const std::int64_t* const one = integer(1);
  void* const a = array(1);
  void* const x = array(1);
  subjects::Scalars(a, request_.routine).set(0, 1);
  subjects::Scalars(x, request_.routine).set(0, request_.routine.format().ceiling);
  results_ = array(1);
  call_ = bind("latrs3", {"U", "N", "N", "N", one, one, a, one, x, one, results_, array(1), array(256),
                          integer(256), &info_});
}

}  // namespace trisafe::bench
