#include "suites/watch/recorder/recording.hpp"

#include <sys/mman.h>

#include <bit>
#include <cstring>

#include "suites/watch/recorder/connection.hpp"
#include "suites/watch/recorder/objects.hpp"

namespace trisafe::watch {
namespace {

using linking::kUnwritten;
using oracle::Argument;

/// This process's calls: those begun in the high half, and those in progress in the low one.
std::atomic<std::uint64_t> traffic;
constexpr std::uint64_t kCallBegins = (std::uint64_t{1} << 32) + 1;

/// The first calls of each kind at a site, then ever fewer of them, and any call that the watcher has time
/// for.
bool is_wanted(Site& site, const Shape& shape) {
  constexpr std::uint32_t kFirstCalls = 8;
  const unsigned options =
      (shape.upper() ? 4U : 0U) | (shape.transposed() ? 2U : 0U) | (shape.unit() ? 1U : 0U);
  const std::uint32_t number = ++site.by_kind[std::bit_width(shape.n)][options];
  return number <= kFirstCalls || std::has_single_bit(number) ||
         shared().credit.load(std::memory_order_relaxed) > 0;
}

/// A slot, if the call is to be in the sample.
std::optional<std::size_t> join_sample(Site& site, const Shape& shape) {
  const std::size_t bytes = std::max(Layout(shape).end, kShelves[1].bytes);
  if (shared().keeps_all) return wait_for_slot(bytes);
  const std::optional<std::size_t> slot = is_wanted(site, shape) ? take_for_sample(bytes) : std::nullopt;
  if (slot) shared().credit -= cost(shape);
  return slot;
}

void publish(const Call& call, std::size_t slot, SlotState state) {
  std::memcpy(slot_bytes(shared(), slot), &call, sizeof call);
  shared().states[slot].store(state, std::memory_order_release);
}

}  // namespace

/// Every call's input is put where it outlives the process, since any call may crash. Only the sample and the
/// answers that are not finite are left there afterwards.
class Recording {
 public:
  Recording(const Arguments& arguments, const Shape& shape, std::uint32_t site)
      : arguments_(arguments), shape_(shape), layout_(shape) {
    call_.shape = shape;
    call_.site = site;
    call_.process = this_process();
    call_.matrix = arguments[Argument::matrix];
    call_.unusual_mode = !is_usual(mode_);
    call_.arrays_overlap = arguments.arrays_overlap(shape);
  }

  /// `outer` is the call that this one is made from, in the same thread, if there is one.
  void* make_call(void* routine, const Recording* outer) {
    keep_input();
    // The library writes SCALE and INFO to words of ours, which shows whether it does, and how wide its
    // integers are. The caller gets just the bytes that were written.
    if (!shape_.routine.has_columns()) passed_[arguments_.place(Argument::scale)] = &scale_;
    passed_[arguments_.place(Argument::info)] = &info_;
    entered_ = outer != nullptr ? outer->entered_ : traffic += kCallBegins;
    const std::uint32_t own_site = call_.site;
    void* result = forward(routine, passed_);
    call_.was_concurrent = (outer != nullptr ? traffic.load() : traffic--) != entered_ ||
                           static_cast<std::uint32_t>(entered_) != 1;
    if (forwarded_answer_) take_answer_from(own_site);
    const std::uint64_t scale = scale_;
    const std::uint64_t info = info_;
    const std::size_t info_bytes = pass_back(info, Argument::info);
    call_.scale_written = pass_back(scale, Argument::scale) > 0;
    call_.scale = std::bit_cast<decltype(call_.scale)>(scale);
    call_.info_written = info_bytes > 0;
    call_.info = info_bytes == 8 ? static_cast<std::int64_t>(info) : static_cast<std::int32_t>(info);
    call_.mode_changed = arithmetic_mode() != mode_;
    if (call_.info_written && site().integer_bits == 0) site().integer_bits = info_bytes == 8 ? 64 : 32;
    if (info_bytes == 8 && !arguments_.has_small_integers()) {
      ++(call_.info < 0 ? site().illegal : site().too_large);
    } else {
      keep_answer();
    }
    release();
    return result;
  }

  void* pass_on(void* routine, const Arguments& arguments, std::uint32_t site) {
    if (!arguments.are_at(passed_)) return forward(routine, arguments.words());
    move_to_site(site);
    void* result = forward(routine, arguments.words());
    take_answer_from(site);
    return result;
  }

 private:
  [[nodiscard]] Site& site() const { return shared().sites[call_.site]; }

  void move_to_site(std::uint32_t other) {
    const std::uint64_t too_large = fits_a_slot() ? 0 : 1;
    --site().calls;
    site().too_large -= too_large;
    call_.site = other;
    ++site().calls;
    site().too_large += too_large;
    if (slot_) publish(call_, *slot_, SlotState::calling);
  }

  /// The last library that changed the answer is the one that gave it.
  void take_answer_from(std::uint32_t library_site) {
    std::uint64_t hash = mix(scale_, info_);
    for (std::uint64_t k = 0; k <= shape_.columns; ++k) {
      using Bytes = std::span<const std::byte>;
      const Bytes array = k < shape_.columns
                              ? Bytes(arguments_.column_of_x(shape_, k), shape_.n * shape_.scalar_bytes())
                              : Bytes(arguments_[Argument::cnorm], norm_bytes());
      for (std::size_t at = 0; at < array.size(); at += sizeof(std::uint32_t)) {
        std::uint32_t word = 0;
        std::memcpy(&word, &array[at], sizeof word);
        hash = mix(hash, word);
      }
    }
    if (forwarded_answer_ && forwarded_answer_ != hash) move_to_site(library_site);
    forwarded_answer_ = hash;
  }

  /// It takes microseconds, so only a call that is to be judged gets it.
  void note_entrance() {
    if (call_.entrance.offset == 0 && site().is_from_lapack) call_.entrance = find_entrance();
  }

  [[nodiscard]] std::size_t scales_bytes() const { return layout_.given_norms - layout_.scales; }
  [[nodiscard]] std::size_t norm_bytes() const { return shape_.n * shape_.real_bytes(); }
  [[nodiscard]] bool fits_a_slot() const { return layout_.end <= kShelves.back().bytes; }

  [[nodiscard]] std::size_t pass_back(std::uint64_t word, Argument argument) const {
    const std::size_t bytes = linking::written_bytes(word);
    if (bytes > 0) std::memcpy(arguments_[argument], &word, bytes);
    return bytes;
  }

  void keep_input() {
    if (!fits_a_slot()) {
      ++site().too_large;
    } else {
      slot_ = join_sample(site(), shape_);
      is_sampled_ = slot_.has_value();
      if (is_sampled_) note_entrance();
    }
    const std::uint64_t hint =
        mix(reinterpret_cast<std::uintptr_t>(call_.matrix), static_cast<std::uint64_t>(call_.process)) +
        (shape_.upper() ? 1 : 0);
    if (!slot_) slot_ = take_reserved(layout_.end, hint);
    call_.has_arrays = slot_.has_value();
    if (slot_) {
      vectors_ = slot_bytes(shared(), *slot_);
      if (is_sampled_ || !holds_matrix(*reinterpret_cast<const Call*>(vectors_)))
        arguments_.copy_matrix(shape_, vectors_ + layout_.matrix);
    } else {
      slot_ = take_reserved(sizeof(Call), hint);
      void* own = mmap(nullptr, layout_.matrix, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      if (own != MAP_FAILED) vectors_ = own_memory_ = static_cast<std::byte*>(own);
    }
    if (vectors_ != nullptr) {
      arguments_.copy_x(shape_, vectors_ + layout_.b);
      if (shape_.norms_given())
        std::copy_n(arguments_[Argument::cnorm], norm_bytes(), vectors_ + layout_.given_norms);
    }
    if (slot_) publish(call_, *slot_, SlotState::calling);
  }

  /// An estimator solves with one matrix many times, and says so by passing its norms back. The copy that
  /// this trusts serves only a call that crashes, which the watcher makes again before it believes it.
  [[nodiscard]] bool holds_matrix(const Call& last) const {
    Shape same = last.shape;
    same.options[1] = shape_.options[1];
    same.options[3] = shape_.options[3];
    return shape_.norms_given() && last.has_arrays && last.process == call_.process &&
           last.matrix == call_.matrix && same == shape_;
  }

  void keep_answer() {
    const bool is_finite =
        arguments_.is_x_finite(shape_) && are_finite(shape_, arguments_[Argument::scale], scales_bytes()) &&
        (!call_.scale_written || are_finite(shape_, call_.scale.data(), shape_.real_bytes()));
    if (is_finite && !fits_a_slot()) return keep_part();
    if (!is_sampled_ && is_finite &&
        (shape_.norms_given() || are_finite(shape_, arguments_[Argument::cnorm], norm_bytes())))
      return;
    note_entrance();
    if (!call_.has_arrays) move_to_a_slot();
    if (!call_.has_arrays || !slot_) {
      if (!is_finite) count_unkept();
      return;
    }
    if (!is_sampled_) arguments_.copy_matrix(shape_, vectors_ + layout_.matrix);
    arguments_.copy_x(shape_, vectors_ + layout_.x);
    std::copy_n(arguments_[Argument::scale], scales_bytes(), vectors_ + layout_.scales);
    std::copy_n(arguments_[Argument::cnorm], norm_bytes(), vectors_ + layout_.norms);
    publish(call_, *slot_, SlotState::ready);
    slot_.reset();
  }

  /// The unknowns that are solved for first make a system of their own, for which the whole columns' norms
  /// are legal given ones. Only with s = 1, since a smaller scale may have been chosen for the other
  /// unknowns.
  void keep_part() {
    constexpr std::uint64_t kEntries = 500'000;
    const std::uint64_t one =
        shape_.routine.is_double() ? std::bit_cast<std::uint64_t>(1.0) : std::bit_cast<std::uint32_t>(1.0F);
    if (vectors_ == nullptr || shape_.routine.has_columns() ||
        std::memcmp(call_.scale.data(), &one, shape_.real_bytes()) != 0)
      return;
    note_entrance();
    Call part = call_;
    part.has_arrays = part.is_part = true;
    part.shape.n = std::clamp<std::uint64_t>(kEntries / (shape_.reach() + 1), 1000, 20'000);
    part.shape.options[3] = 'Y';
    const std::optional<std::size_t> slot = join_sample(site(), part.shape);
    if (!slot) return;
    const std::uint64_t first = shape_.upper() == shape_.transposed() ? 0 : shape_.n - part.shape.n;
    const Layout layout(part.shape);
    std::byte* bytes = slot_bytes(shared(), *slot);
    const auto copy = [&](const std::byte* whole, std::size_t each, std::size_t offset) {
      std::copy_n(whole + first * each, part.shape.n * each, bytes + offset);
    };
    copy(vectors_ + layout_.b, shape_.scalar_bytes(), layout.b);
    copy(arguments_[Argument::x], shape_.scalar_bytes(), layout.x);
    copy(arguments_[Argument::cnorm], shape_.real_bytes(), layout.given_norms);
    copy(arguments_[Argument::cnorm], shape_.real_bytes(), layout.norms);
    arguments_.copy_block(shape_, part.shape, first, bytes + layout.matrix);
    ++site().parts;
    publish(part, *slot, SlotState::ready);
  }

  void move_to_a_slot() {
    const std::optional<std::size_t> roomy = vectors_ != nullptr ? wait_for_slot(layout_.end) : std::nullopt;
    if (!roomy) return;
    if (slot_) shared().states[*slot_] = SlotState::free;
    slot_ = roomy;
    call_.has_arrays = true;
    vectors_ = slot_bytes(shared(), *roomy);
    std::copy(own_memory_ + layout_.b, own_memory_ + layout_.norms, vectors_ + layout_.b);
  }

  void count_unkept() {
    const bool knows_b = vectors_ != nullptr;
    if ((knows_b && !are_finite(shape_, vectors_ + layout_.b, shape_.x_bytes())) ||
        !arguments_.is_matrix_finite(shape_))
      return;
    const bool may_be_the_callers =
        shape_.norms_given() || call_.unusual_mode || call_.was_concurrent || call_.arrays_overlap;
    site().unkept_entrance = call_.entrance;
    ++(knows_b && !may_be_the_callers ? site().unkept_breaches : site().unkept_doubts);
  }

  void release() {
    if (slot_) shared().states[*slot_].store(SlotState::free, std::memory_order_release);
    if (own_memory_ != nullptr) munmap(own_memory_, layout_.matrix);
  }

  Call call_{};
  const Arguments& arguments_;
  const Shape& shape_;
  Layout layout_;
  Words passed_ = arguments_.words();
  std::uint64_t scale_ = kUnwritten;
  std::uint64_t info_ = kUnwritten;
  std::uint64_t entered_ = 0;                      ///< The traffic, once this thread's call was counted in.
  std::optional<std::uint64_t> forwarded_answer_;  ///< A digest of what the library behind a forwarder gave.
  std::uint64_t mode_ = arithmetic_mode();
  std::optional<std::size_t> slot_;
  std::byte* vectors_ = nullptr;  ///< Laid out as a slot is: the slot itself, or else `own_memory_`.
  std::byte* own_memory_ = nullptr;
  bool is_sampled_ = false;
};

void* record(void* routine, const Arguments& arguments, Visit& visit, std::uint32_t site) {
  // Such a call solves nothing, and need not have its arrays.
  if (visit.shape() && (arguments.is_query() || visit.shape()->columns == 0))
    return forward(routine, arguments.words());
  ++shared().sites[site].calls;
  if (const std::optional<Shape>& shape = visit.shape()) {
    Recording recording(arguments, *shape, site);
    visit.recording = &recording;
    void* result =
        recording.make_call(routine, visit.outer() != nullptr ? visit.outer()->recording : nullptr);
    visit.recording = nullptr;
    return result;
  }
  // XERBLA may stop, throw or jump, so no slot is held while it runs.
  ++shared().sites[site].illegal;
  return forward(routine, arguments.words());
}

void* record_forwarded(void* routine, const Arguments& arguments, Visit& visit) {
  const Visit& outer = *visit.outer();
  visit.recording = outer.recording;
  if (!visit.site || !outer.site) return forward(routine, arguments.words());
  if (visit.recording != nullptr) return visit.recording->pass_on(routine, arguments, *visit.site);
  if (visit.shape()) return forward(routine, arguments.words());  // It solves nothing, and was not counted.
  for (std::atomic<std::uint64_t> Site::*count : {&Site::calls, &Site::illegal}) {
    --(shared().sites[*outer.site].*count);
    ++(shared().sites[*visit.site].*count);
  }
  return forward(routine, arguments.words());
}

}  // namespace trisafe::watch
