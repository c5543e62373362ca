#include "reports/commands.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <sstream>

#include "io/installation.hpp"
#include "io/text.hpp"
#include "reports/reproducer.hpp"

namespace trisafe::reports {
namespace {

namespace fs = std::filesystem;
using io::shell_quote;

constexpr std::string_view kPreloads = "LD_PRELOAD=";

bool is_found_in_path(const fs::path& program) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::error_code absent;
    const fs::path file = fs::path(folder) / "trisafe";
    if (is_regular_file(file, absent) && access(file.c_str(), X_OK) == 0)
      return equivalent(file, program, absent);
  }
  return false;
}

std::string subject_options(const SubjectWords& subject) {
  const bool is_usual = subject.timeout.value_or(results::kDefaultTimeout) == results::kDefaultTimeout;
  return fmt::format("--subject {}{}", shell_quote(subject.argument),
                     is_usual ? "" : fmt::format(" --timeout {}", *subject.timeout));
}

std::string replay_arguments(const SubjectWords& subject, const fs::path& file, oracle::Symptom symptom) {
  return fmt::format("replay {}{} {}", subject_options(subject),
                     belongs_to(symptom, oracle::Contract::documented) ? "" : " --contract strict",
                     path_argument(file));
}

/// LD_PRELOAD's list has no way to quote these.
bool can_be_preloaded(const fs::path& path) {
  return path.native().find_first_of(" :$") == std::string::npos;
}

/// A name for the library that LD_PRELOAD can hold, with any command that makes it added to `commands`. The
/// link is to its folder if that will do, since a library may look for others beside itself.
std::string preloadable_name(const fs::path& library, std::string_view role, std::string& commands) {
  if (can_be_preloaded(library)) return library;
  const bool links_folder = can_be_preloaded(library.filename());
  const fs::path link = fmt::format("./{}-link", role);
  commands += fmt::format("ln -sfn {} {} && ", path_argument(links_folder ? library.parent_path() : library),
                          link.string());
  return links_folder ? link / library.filename() : link;
}

}  // namespace

SubjectWords subject_words(const results::Campaign& campaign, std::size_t subject) {
  return {campaign.subjects[subject].argument, static_cast<double>(campaign.timeout_ms) / 1000};
}

std::string program_word() {
  const bool is_watched = isatty(STDOUT_FILENO) != 0 || isatty(STDERR_FILENO) != 0;
  return is_watched && !is_found_in_path(io::own_program()) ? path_argument(io::own_program()) : "trisafe";
}

std::string path_argument(const fs::path& path) {
  const bool misleads = path.native().starts_with('-') || path.native().starts_with('[');
  return shell_quote(misleads ? ("." / path).native() : path.native());
}

std::string replay_command(const SubjectWords& subject, const fs::path& file, oracle::Symptom symptom) {
  return program_word() + ' ' + replay_arguments(subject, file, symptom);
}

std::string portable_replay_command(SubjectWords subject, const fs::path& file, oracle::Symptom symptom) {
  if (oracle::names_program(subject.argument))
    subject.argument.insert(subject.argument.find(':') + 1,
                            fmt::format("cd {}; ", path_argument(fs::current_path())));
  return "trisafe " + replay_arguments(subject, file, symptom);
}

std::string case_command(std::string_view command, const SubjectWords& subject, const fs::path& file) {
  return fmt::format("{} {} {} {}", program_word(), command, path_argument(file), subject_options(subject));
}

std::string resume_command(const results::Campaign& campaign, const fs::path& folder,
                           const fs::path& updated_baseline) {
  std::string command =
      fmt::format("{} {} --out {} --resume", program_word(), name(campaign.command), path_argument(folder));
  // No command is run on the word of the folder's files.
  if (std::ranges::any_of(campaign.subjects, oracle::names_program, &results::SubjectInfo::argument)) {
    for (std::size_t k = 0; k < campaign.subjects.size(); ++k)
      command += fmt::format(" {} {}", k < campaign.judged_subjects() ? "--subject" : "--against",
                             shell_quote(campaign.subjects[k].argument));
  }
  if (!updated_baseline.empty())
    command += " --update-baseline --baseline " + path_argument(updated_baseline);
  return command;
}

std::string reproducer_commands(const oracle::Case& example, bool fortran) {
  oracle::Setup setup = setup_of(example);
  const std::string symbol = symbol_for(setup, example.problem.routine, example.circumstances.calling);
  const std::string compile =
      fortran ? fmt::format("gfortran {}reproducer.f90", symbol.ends_with('_') ? "" : "-fno-underscoring ")
              : "cc reproducer.c";
  if (setup.library.empty() && setup.argument.starts_with("trisafe"))
    setup.library = io::drop_in_library(setup.integer_bits);
  if (setup.library.empty()) return compile + " -o reproducer -llapack && ./reproducer";

  // Preloading picks these very files, whichever LAPACK and BLAS are the system's.
  std::string links;
  std::string settings;
  std::vector<std::string> preloads;
  for (const std::string& setting : setup.environment) {
    if (setting.starts_with(kPreloads)) {
      preloads = {setting.substr(kPreloads.size())};
    } else {
      settings += shell_quote(setting) + ' ';
    }
  }
  const std::string library = preloads.emplace_back(preloadable_name(setup.library, "subject", links));
  if (!setup.blas.empty()) preloads.push_back(preloadable_name(setup.blas, "blas", links));
  return fmt::format(
      "{}{} -o reproducer {} -Wl,--allow-shlib-undefined,--no-as-needed -lm &&\n  env {}{}{} ./reproducer",
      links, compile, shell_quote(library), settings, kPreloads,
      shell_quote(fmt::format("{}", fmt::join(preloads, ":"))));
}

}  // namespace trisafe::reports
