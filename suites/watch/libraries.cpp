#include "suites/watch/libraries.hpp"

#include <set>

#include "io/error.hpp"
#include "io/installation.hpp"
#include "oracle/contract.hpp"
#include "subjects/common/abilities.hpp"
#include "suites/common/evidence.hpp"
#include "suites/watch/receiver.hpp"

namespace trisafe::watch {
namespace {

/// MKL is several files. It goes by libmkl_rt if that was loaded, and else by the layer with the public
/// names. Empty for any other library.
std::filesystem::path front_of(const std::filesystem::path& part, const Directory& directory) {
  if (!part.filename().native().starts_with("libmkl_")) return {};
  std::filesystem::path front;
  for (std::uint32_t file = 0; file < directory.files.size(); ++file) {
    if (!directory.files[file].has_routines) continue;
    std::filesystem::path path = path_of(directory, file);
    const std::string name = path.filename();
    if (path.parent_path() != part.parent_path() || !name.starts_with("libmkl_")) continue;
    if (name.starts_with("libmkl_rt.")) return path;
    if (name.find("lp64.") != std::string::npos) front = path;
  }
  return front;
}

Library library_at(const Directory& directory, const Site& site) {
  if (std::filesystem::path front = front_of(path_of(directory, site.library), directory); !front.empty())
    return {.path = std::move(front), .blas = {}, .symbol = "{routine}_"};
  const Name& name = directory.names.at(site.name);
  Library library{.path = path_of(directory, site.library),
                  .blas = path_of(directory, site.blas),
                  .symbol = name.text.data()};
  if (library.blas == library.path) library.blas.clear();
  const std::string plain = name.routine.name();
  library.symbol.replace(library.symbol.find(plain), plain.size(), "{routine}");
  return library;
}

std::string symbol_of(const Library& library, oracle::Routine routine) {
  return fmt::format(fmt::runtime(library.symbol), fmt::arg("routine", routine.name()));
}

std::vector<results::LoadedFile> called_files(const Library& library) {
  const std::string symbols =
      symbol_of(library, library.routines.front()) + (library.routines.size() > 1 ? ", ..." : "");
  std::vector<results::LoadedFile> files{{.supplies = symbols, .path = library.path, .sha256 = ""}};
  if (!library.blas.empty()) files.push_back({.supplies = "BLAS", .path = library.blas, .sha256 = ""});
  return files;
}

/// With no more settings than it takes to reach the same code as the program did.
subjects::Subject open_as_called(const Library& library, Depth depth) {
  const oracle::Routine first = library.routines.front();
  std::vector<std::string> settings;
  const auto spec = [&] { return subjects::parse_subject(library.path, settings); };
  const std::string with_blas = "blas=" + library.blas.string();
  std::optional<subjects::Loaded> loaded;
  try {
    loaded = subjects::Worker(spec()).loaded();
  } catch (const Error&) {
    if (library.blas.empty()) throw;
    settings.push_back(with_blas);
    loaded = subjects::Worker(spec()).loaded();
  }
  const std::string& own_blas = loaded->solvers[first.index()].file;
  if (depth == Depth::version) {
    subjects::Subject subject;
    subject.info.version = loaded->version;
    subject.info.files = called_files(library);
    return subject;
  }
  if (settings.empty() && !library.blas.empty() && !own_blas.empty() && own_blas != library.blas)
    settings.push_back(with_blas);
  if (loaded->routines[first.index()].name != symbol_of(library, first))
    settings.push_back("symbol=" + library.symbol);
  return subjects::open_subject(spec(), library.routines);
}

/// They can be reached only through a library's symbols.
subjects::Subject our_routines(const Library& library) {
  subjects::Subject subject;
  subject.info.argument = library.path;
  subject.info.version = "trisafe's own routines, which trisafe run has put in LAPACK's place";
  subject.info.files = called_files(library);
  return subject;
}

void open(Library& library, Depth depth) {
  results::SubjectInfo& info = library.subject.info;
  const bool is_ours = library.path.filename() == io::replacer_library().filename();
  try {
    library.subject = is_ours ? our_routines(library) : open_as_called(library, depth);
    library.can_be_called = !is_ours && depth == Depth::whole;
    info.notes.clear();  // They tell how a worker calls it, which is not how the program did.
  } catch (const Error& error) {
    info.argument = library.path;
    info.version = oracle::kNoVersion;
    info.files = called_files(library);
    info.notes = {fmt::format("It cannot be called outside the program: {}", error.what())};
  }
  if (library.integer_bits == 0) library.integer_bits = info.integer_bits;
  info.integer_bits = library.integer_bits;
  // Of all that a worker observes besides the results, the recorder sees one thing.
  subjects::Abilities recorder;
  recorder.sees.add(oracle::Event::mode_changed);
  info.unchecked = recorder.unchecked();
  // That takes a second call, with other values in the entries that must not be read.
  info.unchecked.add(oracle::Symptom::unreferenced_used);
}

/// Such as "liblapack", and "liblapack-2" for another. The names become parts of file names.
void give_names(std::vector<Library>& libraries) {
  std::set<std::string> taken;
  for (Library& library : libraries) {
    const std::string file = library.path.filename();
    const std::string stem = io::slug(file.substr(0, file.find(".so")));
    std::string name = stem;
    for (int number = 2; !taken.insert(name).second; ++number) name = fmt::format("{}-{}", stem, number);
    library.subject.info.name = library.subject.spec.name = name;
  }
}

}  // namespace

Libraries open_libraries(const Directory& directory, Depth depth) {
  const auto identity = [](const Library& library) {
    return std::tuple(library.path, library.blas, library.symbol);
  };
  std::map<decltype(identity({})), std::vector<std::uint32_t>> sites;
  for (std::uint32_t site = 0; site < directory.sites.size(); ++site) {
    if (directory.sites[site].calls > 0)
      sites[identity(library_at(directory, directory.sites[site]))].push_back(site);
  }
  Libraries libraries;
  for (const auto& [key, its_sites] : sites) {
    Library library = library_at(directory, directory.sites[its_sites.front()]);
    std::set<oracle::Routine> routines;
    for (const std::uint32_t site : its_sites) {
      libraries.by_site[site] = libraries.all.size();
      routines.insert(directory.names.at(directory.sites[site].name).routine);
      // A library's inner routines may have wider integers than its public ones.
      const Name& name = directory.names.at(directory.sites[site].name);
      if (name.text.data() != symbol_of(library, name.routine)) continue;
      library.integer_bits =
          std::max(library.integer_bits, static_cast<int>(directory.sites[site].integer_bits));
    }
    library.routines.assign(routines.begin(), routines.end());
    open(library, depth);
    libraries.all.push_back(std::move(library));
  }
  give_names(libraries.all);
  return libraries;
}

oracle::Failure failure_of(const Library& library, oracle::Routine routine) {
  if (library.can_be_called) return suites::failure_of(library.subject, routine);
  oracle::Setup setup;
  setup.argument = setup.library = library.path;
  setup.blas = library.blas;
  setup.symbol = library.symbol;
  setup.integer_bits = library.integer_bits == 64 ? 64 : 32;
  setup.trisafe_version = io::program_version();
  return {.subject = library.subject.info.name,
          .version = library.subject.info.version,
          .got = {},
          .setup = setup};
}

}  // namespace trisafe::watch
