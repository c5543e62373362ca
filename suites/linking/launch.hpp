// Starting a user's program with one of our audit libraries in it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace trisafe::linking {

/// The file that a shell would run for this word. Throws an Error if there is none.
std::filesystem::path find_program(const std::string& word);

/// Of two audit libraries, the later one stands in front of what the earlier has put in place.
enum class Order { first, last };

class Launch {
 public:
  /// Throws an Error if the dynamic linker could not load `library`.
  Launch(std::filesystem::path file, std::vector<std::string> words, const std::filesystem::path& library,
         Order order);
  Launch(const Launch&) = delete;
  Launch& operator=(const Launch&) = delete;

  /// Turns this process into the program, with the signals' dispositions as we got them. It returns only on
  /// failure, with the cause in errno.
  void replace_process() const;

 private:
  std::filesystem::path file_;
  std::vector<std::string> words_;
  std::vector<char*> arguments_;
  std::string audit_;
  std::string tunables_;
};

}  // namespace trisafe::linking
