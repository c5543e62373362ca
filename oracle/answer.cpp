#include "oracle/answer.hpp"

#include "oracle/contract.hpp"

namespace trisafe::oracle {
namespace {

constexpr EventInfo kEvents[]{
#define TRISAFE_EVENT(identifier, symptom, words) {Event::identifier, #identifier, symptom, words},
    TRISAFE_EVENTS(TRISAFE_EVENT)
#undef TRISAFE_EVENT
};

}  // namespace

std::span<const EventInfo> all_events() { return kEvents; }
const EventInfo& info(Event event) { return kEvents[static_cast<std::size_t>(event)]; }

}  // namespace trisafe::oracle
