// What --subject can name.
#pragma once

#include <memory>
#include <span>

#include "subjects/common/protocol.hpp"
#include "subjects/programs/exits.hpp"

namespace trisafe::subjects {

struct SubjectSpec {
  std::string name;
  std::string argument;  ///< The --subject value that gives this spec with no other option.
  LoadRequest load;
  std::vector<std::string> environment;
  double startup =
      0;  ///< Seconds that a routine's first call in a process may take on top of the time limit.
  bool has_counters = false;    ///< For a coverage tool. Its processes get time to write them.
  bool discovered = false;      ///< Nobody asked for it by name.
  std::string given_name = {};  ///< By ",name=". No other modifier adds to it.
  std::shared_ptr<Exits> exits = std::make_shared<Exits>();  ///< Copies of the spec share it.
};

/// Near enough to the shell's reading to find the files in a command. Those of redirections are left out.
std::vector<std::string> words_of_command(std::string_view command);

/// A subject is a name or a path, then any of ",blas=", ",env=", ",symbol=", ",integer-bits=", ",ftz",
/// ",target=" and ",name=". Or it is "exec:COMMAND", which takes ",env=" and ",name=". A value may stand in
/// double quotes. `for_all` holds more modifiers, which apply first if they are meant for this subject.
SubjectSpec parse_subject(std::string text, std::span<const std::string> for_all = {});

/// Cuts them off a subject, and gives them in their order, such as "env=A=1".
std::vector<std::string> take_modifiers(std::string& text);

/// Whether a modifier that was given for all subjects, such as "blas=netlib", concerns this one.
bool is_meant_for(const std::string& modifier, const SubjectSpec& spec);

/// Throws an Error if the subject cannot take it.
void apply_modifier(const std::string& modifier, SubjectSpec& spec);

/// Makes the names distinct, also as parts of file names.
void disambiguate(std::vector<SubjectSpec>& specs);

}  // namespace trisafe::subjects
