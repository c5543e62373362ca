#include "generators/files/matrix_file.hpp"

#include "io/files.hpp"
#include "io/json.hpp"

namespace trisafe::generators {

MatrixFile read_matrix(const std::filesystem::path& path, oracle::Routine routine) {
  std::string bytes = io::read_file(path, std::uint64_t{4} << 30);
  return io::in_file(path, [&] {
    if (bytes.starts_with("\x1f\x8b") || bytes.starts_with("PK\3\4"))
      throw Error("is compressed; unpack it first");
    const bool is_npy =
        bytes.starts_with("\x93NUMPY") || (path.extension() == ".npy" && !bytes.starts_with('%'));
    return is_npy ? parse_npy(bytes, routine) : parse_matrix_market(std::move(bytes), routine);
  });
}

}  // namespace trisafe::generators
