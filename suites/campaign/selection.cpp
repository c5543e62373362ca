#include "suites/campaign/selection.hpp"

#include <utility>

#include "io/error.hpp"

namespace trisafe::suites {
namespace {

using generators::Family;
using oracle::Feature;
using oracle::Revision;
using results::Selection;
using Families = std::vector<const Family*>;

/// The length of a family's fixed list, or nothing for one that takes a share of the cases.
using ListLength = std::optional<std::uint64_t>;

std::uint64_t divided_up(std::uint64_t count, std::uint64_t parts) { return (count + parts - 1) / parts; }

std::optional<generators::SizeRange> sizes_of(const Selection& selection) {
  if (!selection.sizes) return std::nullopt;
  return generators::SizeRange{selection.sizes->first, selection.sizes->second};
}

/// The seed, the sizes and the routines, with no family yet.
Selection start_selection(const CaseRequest& request, const Selection& defaults) {
  Selection selection{.seed = request.seed.value_or(defaults.seed),
                      .sizes = defaults.sizes,
                      .routines = request.routines.or_else(defaults.routines)};
  if (request.sizes) selection.sizes = {request.sizes->low, request.sizes->high};
  return selection;
}

/// With --size, a family draws its orders instead of following its list, unless it has only one.
ListLength whole_list(const Family& family, const Selection& selection, Revision revision) {
  const bool draws_orders = selection.sizes && family.orders.low != family.orders.high;
  return family.list_length == 0 || draws_orders ? std::nullopt : ListLength(family.length_under(revision));
}

/// Those that share come first, and then the lists.
void add_families(const Families& families, const std::function<ListLength(const Family&)>& list_length,
                  Selection& selection) {
  for (const Family* family : families) {
    if (!list_length(*family)) selection.families.emplace_back(family->name);
  }
  for (const Family* family : families) {
    if (const ListLength length = list_length(*family)) {
      selection.families.emplace_back(family->name);
      selection.lists.push_back(*length);
    }
  }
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

/// `shared` is the count apart from the lists, and stands unless the request has a total of its own.
void set_total(const CaseRequest& request, std::uint64_t shared, Selection& selection) {
  selection.cases = (selection.shared_families() == 0 ? 0 : shared) + selection.listed_cases();
  if (request.count && !selection.families.empty()) resize(selection, *request.count);
}

/// "all" must mean what it meant under that revision, so a newer family runs only if it or its group is
/// named.
Families named_families(const CaseRequest& request, const Selection& selection, Revision revision) {
  Families families = choose_families(request.families, sizes_of(selection));
  std::erase_if(families, [&](const Family* family) {
    return !revision.has(family->feature) && !request.names(family->name) && !request.names(family->group);
  });
  return families;
}

Families inherited_families(const EarlierSelection& earlier, const Selection& selection, Revision revision) {
  const Families by_default = choose_families({}, sizes_of(selection));
  const bool had_all = has_all_families(earlier.selection, earlier.revision);
  Families families = families_of(earlier.selection);
  std::erase_if(families, [&](const Family* family) { return !has_cases(*family, sizes_of(selection)); });
  for (const Family* family : by_default) {
    if (had_all && revision.adds(family->feature, earlier.revision)) families.push_back(family);
  }
  return families;
}

/// Under the same revision a family keeps the part that it had. Any other list is shortened as far as the
/// earlier share was.
ListLength inherited_list(const Family& family, std::uint64_t usual_share, const EarlierSelection& earlier,
                          const Selection& selection, Revision revision) {
  const Selection& before = earlier.selection;
  const auto place = static_cast<std::size_t>(
      std::find(before.families.begin(), before.families.end(), family.name) - before.families.begin());
  if (revision == earlier.revision && place < before.families.size())
    return place < before.shared_families() ? std::nullopt
                                            : ListLength(before.lists[place - before.shared_families()]);
  const ListLength whole = whole_list(family, selection, revision);
  if (!whole || !revision.has(Feature::fixed_lists)) return std::nullopt;
  if (before.shared_cases() == 0) return whole;
  return divided_up(*whole * std::min(before.shared_cases(), usual_share), usual_share);
}

/// The count that gives each routine and family as many shared cases as before. With `rounds_up`, none gets
/// fewer.
std::uint64_t inherited_share(const Selection& before, const Selection& selection, bool rounds_up) {
  const auto sharers = [](const Selection& of) { return std::span(of.families).first(of.shared_families()); };
  if (before.routines == selection.routines && std::ranges::equal(sharers(before), sharers(selection)))
    return before.shared_cases();
  const auto turns = [](const Selection& of) -> std::uint64_t {
    return of.shared_families() * of.routines.size();
  };
  const std::uint64_t turns_before = std::max<std::uint64_t>(1, turns(before));
  const std::uint64_t each =
      rounds_up ? divided_up(before.shared_cases(), turns_before) : before.shared_cases() / turns_before;
  return turns(selection) * std::max<std::uint64_t>(1, each);
}

}  // namespace

Selection select_afresh(const CaseRequest& request, std::uint64_t usual_share) {
  Selection selection = start_selection(request, {.routines = {oracle::Routine{}}});
  const Families families = choose_families(request.families, request.sizes);
  add_families(
      families, [&](const Family& family) { return whole_list(family, selection, oracle::kLatestRevision); },
      selection);
  const bool is_one_huge_family =
      families.size() == 1 && families.front()->use == generators::Use::very_large;
  const std::uint64_t share = is_one_huge_family ? 2 : usual_share;
  // The lists are shortened for a total that is less than they and one share make together.
  set_total(request, request.count ? share : share * selection.routines.size(), selection);
  return selection;
}

Selection select_again(const CaseRequest& request, std::uint64_t usual_share, const EarlierSelection& earlier,
                       Revision revision) {
  const Selection& before = earlier.selection;
  Selection selection = start_selection(request, before);
  add_families(
      request.families.empty() ? inherited_families(earlier, selection, revision)
                               : named_families(request, selection, revision),
      [&](const Family& family) { return inherited_list(family, usual_share, earlier, selection, revision); },
      selection);
  std::uint64_t shared = inherited_share(before, selection, revision != earlier.revision);
  const bool had_one_default_share_for_all =
      before.routines.size() > 1 && before.shared_cases() == usual_share;
  if (had_one_default_share_for_all && !request.count &&
      revision.adds(Feature::share_for_each_routine, earlier.revision))
    shared = std::max(shared, usual_share * selection.routines.size());
  set_total(request, shared, selection);
  return selection;
}

Families families_of(const Selection& selection) {
  Families families;
  for (const std::string& name : selection.families) {
    families.push_back(generators::find_family(name));
    if (families.back() == nullptr)
      throw Error("the stored options have a family '{}', which this version does not know", name);
  }
  return families;
}

bool has_all_families(const Selection& selection, Revision revision) {
  const Families by_default = choose_families({}, sizes_of(selection));
  return std::all_of(by_default.begin(), by_default.end(), [&](const Family* family) {
    return !revision.has(family->feature) ||
           std::count(selection.families.begin(), selection.families.end(), family->name) > 0;
  });
}

}  // namespace trisafe::suites
