// Facts about this machine and this start of the program.
#pragma once

#include "suites/campaign/run_folder.hpp"

namespace trisafe::suites {

std::string cpu_name();

/// The distribution, the architecture and the processor, without the host's name.
std::string platform_name();

/// The Highway target that our solver picks here.
std::string vector_target();

HostFacts host_facts(const std::string& command_line, unsigned jobs);

inline constexpr std::string_view kRunsFolder = "trisafe-runs";

/// A new folder under that one, named after the command and the time.
std::filesystem::path fresh_folder(std::string_view command);

}  // namespace trisafe::suites
