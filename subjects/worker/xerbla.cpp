#include "subjects/worker/xerbla.hpp"

#include <cctype>

namespace trisafe::suites {
namespace {

thread_local oracle::Observed xerbla_call;

/// Code that f2c translated may pass no length, or only 32 bits of one, so the first six letters count
/// whatever it says. The low half of the position is the same in either width.
void record_xerbla(const char* name, const std::int32_t* position, std::size_t length) {
  if (xerbla_call.events.has(oracle::Event::xerbla_called)) return;
  const std::size_t most =
      std::clamp<std::size_t>(static_cast<std::uint32_t>(length), 6, xerbla_call.xerbla_name.size());
  std::size_t count = 0;
  while (count < most && (std::isalnum(static_cast<unsigned char>(name[count])) != 0 || name[count] == '_'))
    ++count;
  xerbla_call.note_xerbla({name, count}, *position);
}

}  // namespace

void take_xerbla_call(oracle::Observed& observed) {
  if (!xerbla_call.events.has(oracle::Event::xerbla_called)) return;
  observed.note_xerbla(xerbla_call.name_given_to_xerbla(), xerbla_call.xerbla_position);
  xerbla_call = {};
}

}  // namespace trisafe::suites

// exports.list makes these visible to the subject.
#define TRISAFE_XERBLA(symbol)                                                                 \
  extern "C" void symbol(const char* name, const std::int32_t* position, std::size_t length) { \
    trisafe::suites::record_xerbla(name, position, length);                                    \
  }

TRISAFE_XERBLA(xerbla)
TRISAFE_XERBLA(xerbla_)
TRISAFE_XERBLA(xerbla_64)
TRISAFE_XERBLA(xerbla_64_)
TRISAFE_XERBLA(xerbla64_)
TRISAFE_XERBLA(scipy_xerbla_)
TRISAFE_XERBLA(scipy_xerbla_64_)
TRISAFE_XERBLA(scipy_xerbla64_)
