// LAPACK's own callers of the solves, each on the factors of an everyday matrix.
#pragma once

#include <deque>
#include <string>
#include <tuple>
#include <vector>

#include "subjects/worker/library.hpp"
#include "suites/bench/request.hpp"

namespace trisafe::bench {

/// A call and the arrays that it points to. The factors are made by the library itself.
class PreparedCaller {
 public:
  /// Throws an Error if the library lacks a routine or cannot factor the matrix.
  PreparedCaller(const subjects::Library& library, const TimeRequest& request);
  PreparedCaller(const PreparedCaller&) = delete;
  PreparedCaller& operator=(const PreparedCaller&) = delete;

  [[nodiscard]] bool serves(const TimeRequest& request) const;
  void operator()() const { call_(); }
  /// As Timed::result, after a call.
  [[nodiscard]] double result() const;

 private:
  using Words = std::vector<const void*>;

  /// xTREVC3 takes more words than any solve.
  struct Call {
    void* address = nullptr;
    std::array<std::uintptr_t, 20> words{};

    void operator()() const {
      std::apply([&](auto... word) { reinterpret_cast<void (*)(decltype(word)...)>(address)(word...); },
                 words);
    }
  };

  void prepare_estimator();
  void prepare_eigenvectors();
  void prepare_inner_solve();

  [[nodiscard]] Call bind(std::string_view name, const Words& words) const;
  void factor(std::string_view name, const Words& words);
  /// Zeroed room for this many values of any type.
  void* array(std::int64_t count);
  const std::int64_t* integer(std::int64_t value);
  /// A(i, j) is at offset + i + j * stride, for j - above <= i <= j + below.
  void* matrix(std::int64_t leading, std::int64_t offset, std::int64_t stride, std::int64_t above,
               std::int64_t below, bool hermitian);

  const subjects::Library& library_;
  TimeRequest request_;
  std::deque<std::vector<double>> arrays_;
  std::deque<std::int64_t> integers_;
  std::int64_t info_ = 0;
  void* results_ = nullptr;
  std::int64_t result_count_ = 1;  ///< In reals.
  Call call_;
};

}  // namespace trisafe::bench
