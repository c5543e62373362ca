// Scalars and vectors in a case file.
#pragma once

#include <span>
#include <vector>

#include "io/json.hpp"
#include "oracle/problem.hpp"

namespace trisafe::generators {

/// A real is a hexadecimal string, and a complex number a pair of them. A long vector that is mostly one
/// value is written as that value and its exceptions.
class ExactValues {
 public:
  ExactValues(const oracle::Format& format, bool complex) : format_(format), complex_(complex) {}

  [[nodiscard]] io::Json write(oracle::Complex value) const;
  [[nodiscard]] io::Json write(std::span<const oracle::Complex> vector) const;

  /// `what` names the place in an error. A value that the format cannot hold exactly is an error.
  [[nodiscard]] oracle::Complex read(const io::Json& value, std::string_view what) const;
  [[nodiscard]] std::vector<oracle::Complex> read(const io::Json& vector, std::string_view what,
                                                  std::size_t n) const;

 private:
  [[nodiscard]] double read_part(const io::Json& value, std::string_view what) const;

  const oracle::Format& format_;
  bool complex_;
};

inline ExactValues scalars(const oracle::Problem& problem) {
  return {problem.routine.format(), problem.routine.is_complex()};
}
inline ExactValues reals(const oracle::Problem& problem) { return {problem.routine.format(), false}; }

}  // namespace trisafe::generators
