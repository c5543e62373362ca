#include "suites/campaign/plan.hpp"

namespace trisafe::suites {

oracle::Problem Plan::problem(std::uint64_t number) const {
  return number < corpus.size() ? corpus[number].problem : generate(recipe(number));
}

generators::Recipe Plan::recipe(std::uint64_t number) const {
  const results::CaseId id = campaign.identify(number);
  generators::Recipe recipe{.family = families[id.place],
                            .routine = id.routine,
                            .seed = campaign.selection.seed,
                            .index = id.index,
                            .conditioned = conditioned};
  if (const auto& sizes = campaign.selection.sizes) recipe.sizes = {sizes->first, sizes->second};
  return recipe;
}

}  // namespace trisafe::suites
