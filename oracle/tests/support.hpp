// Helpers for the tests of the oracle and of every folder that uses it.
#pragma once

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "oracle/io/error.hpp"
#include "oracle/truth.hpp"

namespace trisafe::test {

using oracle::Answer;
using oracle::Clause;
using oracle::Complex;
using oracle::Problem;
using oracle::Symptom;
using oracle::Verdict;
using testing::HasSubstr;
using testing::Not;

/// `options` is UPLO, TRANS and DIAG, and `packed` the triangle in packed order.
inline Problem make_problem(const char* routine, const char* options, const std::vector<Complex>& packed,
                            std::vector<Complex> b) {
  Problem problem;
  problem.routine = oracle::find_routine(routine).value();
  problem.uplo = options[0];
  problem.trans = options[1];
  problem.diag = options[2];
  problem.n = std::ssize(b);
  problem.b = std::move(b);
  problem.bandwidth = problem.routine.storage == oracle::Storage::band ? problem.n : 0;
  problem.leading_dimension = problem.least_leading_dimension();
  auto value = packed.begin();
  for (std::size_t j = 0; j < problem.size(); ++j) {
    for (std::size_t i = 0; i < problem.size(); ++i) {
      if (problem.stores(i, j)) problem.set(i, j, *value++);
    }
  }
  return problem;
}

/// The message of the Error that `action` throws.
template <class Action>
std::string error_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

/// A number that RapidCheck draws evenly, and shrinks toward `low`.
template <class T>
T draw(T low, T high) {
  return *rc::gen::resize(100, rc::gen::inRange<T>(low, high + 1));
}

/// A new folder that is removed with this object.
class Scratch {
 public:
  Scratch() {
    std::string pattern = (std::filesystem::temp_directory_path() / "trisafe-test-XXXXXX").string();
    path_ = mkdtemp(pattern.data());
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    remove_all(path_, ignored);
  }

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

  std::filesystem::path write(const std::string& name, const std::string& contents) const {
    std::ofstream(path_ / name, std::ios::binary) << contents;
    return path_ / name;
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    std::ostringstream contents;
    contents << std::ifstream(path_ / name, std::ios::binary).rdbuf();
    return contents.str();
  }

 private:
  std::filesystem::path path_;
};

}  // namespace trisafe::test
