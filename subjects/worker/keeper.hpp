// Stays between trisafe and a subject that is a program, so that nothing which the program starts outlives
// trisafe.
#pragma once

namespace trisafe::subjects {

/// Has the shell run `command` in this process's group. Returns its exit status, or 128 and its signal.
/// kControlFd must be a pipe that reaches its end when trisafe does.
int keep_program(const char* command);

}  // namespace trisafe::subjects
