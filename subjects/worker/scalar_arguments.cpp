#include "subjects/worker/scalar_arguments.hpp"

#include <cstddef>

namespace trisafe::subjects {
namespace {

using oracle::Argument;

constexpr std::array kOptionArguments{Argument::uplo, Argument::trans, Argument::diag, Argument::normin};
constexpr std::array kIntegerArguments{
    Argument::n,       Argument::bandwidth,           Argument::leading_dimension,
    Argument::columns, Argument::x_leading_dimension, Argument::work_length};

}  // namespace

void ScalarArguments::lay_out(const oracle::Problem& problem, char normin, std::int64_t work_length,
                              const oracle::Calling& calling, int integer_bits,
                              const ScalarArguments* seen_as, Arguments& arguments) {
  letters = {problem.uplo, problem.trans, problem.diag, normin};
  for (std::size_t k = 0; k < kOptionArguments.size(); ++k) {
    arguments[kOptionArguments[k]] = calling.whole_words ? seen_as->words[k].data() : &seen_as->letters[k];
    if (!calling.whole_words) continue;
    // Fortran ends no string with a zero.
    const std::string_view rest = oracle::rest_of_word(kOptionArguments[k], letters[k]);
    words[k].fill('#');
    words[k][0] = letters[k];
    rest.copy(&words[k][1], rest.size());
    arguments.lengths[k] = 1 + rest.size();
  }
  integers = {problem.n,
              problem.bandwidth,
              problem.leading_dimension,
              problem.sides.count,
              problem.sides.leading_dimension,
              work_length};
  for (std::size_t k = 0; k < kIntegerArguments.size(); ++k) {
    arguments[kIntegerArguments[k]] = &seen_as->integers[k];
    // Read as 8 bytes, the value has the other sign.
    if (calling.busy_integers && integer_bits == 32)
      integers[k] ^= static_cast<std::int64_t>(0xa5a5a5a5ULL << 32);
  }
}

Argument ScalarArguments::argument_at(std::size_t offset) {
  if (offset >= offsetof(ScalarArguments, words))
    return kOptionArguments[(offset - offsetof(ScalarArguments, words)) / sizeof words[0]];
  if (offset >= offsetof(ScalarArguments, integers))
    return kIntegerArguments[(offset - offsetof(ScalarArguments, integers)) / sizeof integers[0]];
  return kOptionArguments[std::min<std::size_t>(offset, 3)];
}

}  // namespace trisafe::subjects
