#include "cli/selection.hpp"

#include <numeric>
#include <utility>

#include "cli/choices.hpp"
#include "io/error.hpp"

namespace trisafe::cli {
namespace {

using generators::Family;
using results::Selection;
using Families = std::vector<const Family*>;

std::optional<generators::SizeRange> sizes_of(const Selection& selection) {
  if (!selection.sizes) return std::nullopt;
  return generators::SizeRange{selection.sizes->first, selection.sizes->second};
}

Families wanted_families(const Options& options, const Selection& selection, oracle::Revision revision,
                         const std::optional<EarlierSelection>& earlier) {
  const std::optional<generators::SizeRange> sizes = sizes_of(selection);
  Families families = chosen_families(options.families, sizes);
  if (!earlier || !options.families.empty()) {
    // "all" must mean what it meant when the baseline was recorded.
    const auto is_named = [&](std::string_view name) {
      return std::count(options.families.begin(), options.families.end(), name) > 0;
    };
    std::erase_if(families, [&](const Family* family) {
      return !revision.has(family->feature) && !is_named(family->name) && !is_named(family->group);
    });
    return families;
  }
  const bool adopts = has_all_families(earlier->selection, earlier->revision);
  std::erase_if(families, [&](const Family* family) {
    return !adopts || earlier->revision.has(family->feature) || !revision.has(family->feature);
  });
  Families kept = families_of(earlier->selection);
  std::erase_if(kept, [&](const Family* family) { return !has_cases(*family, sizes); });
  kept.insert(kept.end(), families.begin(), families.end());
  return kept;
}

/// With --size, a family draws its orders instead of following its list, unless it has only one.
bool follows_list(const Family& family, const Selection& selection, oracle::Revision revision) {
  return revision.has(oracle::Feature::fixed_lists) && family.list_length > 0 &&
         (!selection.sizes || family.orders.low == family.orders.high);
}

/// Makes the total `cases`. A smaller total shortens every list in proportion.
void resize(Selection& selection, std::uint64_t cases) {
  const std::uint64_t usual = std::exchange(selection.cases, cases);
  if (selection.lists.size() == selection.families.size() && cases != usual) return selection.lists.clear();
  if (cases >= usual) return;
  const std::vector<std::uint64_t> whole = selection.lists;
  for (const std::uint64_t round_up : {usual - 1, std::uint64_t{0}}) {
    for (std::size_t k = 0; k < whole.size(); ++k) selection.lists[k] = (whole[k] * cases + round_up) / usual;
    const bool leaves_others = selection.listed_cases() <
                               cases - std::min(cases, selection.families.size() * selection.routines.size());
    if (leaves_others) return;
  }
}

}  // namespace

Families families_of(const Selection& selection) {
  Families families;
  for (const std::string& name : selection.families) {
    families.push_back(generators::find_family(name));
    if (families.back() == nullptr)
      throw Error("the stored options have a family '{}', which this version does not know", name);
  }
  return families;
}

bool has_all_families(const Selection& selection, oracle::Revision revision) {
  const Families by_default = chosen_families({}, sizes_of(selection));
  return std::all_of(by_default.begin(), by_default.end(), [&](const Family* family) {
    return !revision.has(family->feature) ||
           std::count(selection.families.begin(), selection.families.end(), family->name) > 0;
  });
}

Selection select_cases(const Options& options, oracle::Revision revision, std::uint64_t usual_cases,
                       const std::optional<EarlierSelection>& earlier) {
  const Selection before =
      earlier ? earlier->selection : Selection{.cases = usual_cases, .routines = {oracle::Routine{}}};
  Selection selection{.seed = options.seed.value_or(before.seed),
                      .sizes = before.sizes,
                      .routines = chosen_routines(options, before.routines)};
  if (const std::optional<generators::SizeRange> sizes = chosen_sizes(options))
    selection.sizes = {sizes->low, sizes->high};

  // The length of a family's list, as the earlier selection had it or would have; nothing if it shares
  // instead.
  const bool is_pinned = earlier && earlier->revision == revision;
  const auto list_length = [&](const Family* family) -> std::optional<std::uint64_t> {
    const auto place = static_cast<std::size_t>(
        std::find(before.families.begin(), before.families.end(), family->name) - before.families.begin());
    if (is_pinned && place < before.families.size()) {
      return place < before.shared_families() ? std::nullopt
                                              : std::optional(before.lists[place - before.shared_families()]);
    }
    if (!follows_list(*family, selection, revision)) return std::nullopt;
    const std::uint64_t share =
        before.shared_cases() == 0 ? usual_cases : std::min(before.shared_cases(), usual_cases);
    return (family->list_length * share + usual_cases - 1) / usual_cases;
  };
  Families families = wanted_families(options, selection, revision, earlier);
  std::stable_partition(families.begin(), families.end(),
                        [&](const Family* family) { return !list_length(family); });
  for (const Family* family : families) {
    selection.families.emplace_back(family->name);
    if (const std::optional<std::uint64_t> length = list_length(family)) selection.lists.push_back(*length);
  }

  const std::uint64_t round = selection.shared_families() * selection.routines.size();
  const bool is_as_before =
      before.routines == selection.routines &&
      std::equal(selection.families.begin(), selection.families.end() - std::ssize(selection.lists),
                 before.families.begin(), before.families.end() - std::ssize(before.lists));
  std::uint64_t shared = round == 0 ? 0 : before.shared_cases();
  if (!earlier && families.size() == 1 && families.front()->use == generators::Use::very_large) shared = 2;
  if (!earlier && !options.cases) shared *= selection.routines.size();
  if (earlier && !is_as_before) {
    // As many of each routine and family as before. An update may add one, so that it loses none.
    const std::uint64_t round_before =
        std::max<std::uint64_t>(1, before.shared_families() * before.routines.size());
    shared = round * std::max<std::uint64_t>(
                         1, (before.shared_cases() + (is_pinned ? 0 : round_before - 1)) / round_before);
  }
  // Before revision 3, the routines of a default run had one share between them. An update adopts theirs.
  if (earlier && !is_pinned && !earlier->revision.has(oracle::Feature::share_for_each_routine) &&
      before.shared_cases() == usual_cases && round > 0 && before.routines.size() > 1 && !options.cases)
    shared = std::max(shared, usual_cases * selection.routines.size());
  selection.cases = shared + selection.listed_cases();
  if (options.cases && !families.empty()) resize(selection, *options.cases);
  return selection;
}

}  // namespace trisafe::cli
