// Messages as bytes. Both ends are built together, so the bytes need no version.
#pragma once

#include <memory>
#include <streambuf>
#include <string>

#include "oracle/problem.hpp"

namespace trisafe::subjects {

/// Takes the messages that archive.cpp lists.
class Encoder {
 public:
  explicit Encoder(std::streambuf& into);
  ~Encoder();

  template <class Message>
  void put(const Message& message);

 private:
  struct Archive;
  std::unique_ptr<Archive> archive_;
};

class Decoder {
 public:
  explicit Decoder(std::streambuf& from);
  ~Decoder();

  /// False if the bytes end too soon or make no sense, as they may when a subject has written over them.
  template <class Message>
  [[nodiscard]] bool get(Message& message);

 private:
  struct Archive;
  std::unique_ptr<Archive> archive_;
};

/// Equal for equal problems only. A run's folder holds a digest of these bytes, so they may not change.
std::string to_bytes(const oracle::Problem& problem);

}  // namespace trisafe::subjects
