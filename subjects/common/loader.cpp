#include "subjects/common/loader.hpp"

#include <dlfcn.h>
#include <link.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <span>
#include <sstream>

#include "io/error.hpp"
#include "oracle/case.hpp"
#include "subjects/common/decorations.hpp"

namespace trisafe::subjects {
namespace {

constexpr const char* kAsAProgram =
    "link it with server.c, and run that there or under an emulator with --subject exec:COMMAND";

/// Such as "AArch64", or "32-bit big-endian PowerPC".
std::string machine_of(std::string_view header) {
  constexpr std::pair<int, const char*> kMachines[]{
      {EM_X86_64, "x86-64"}, {EM_386, "x86"},       {EM_AARCH64, "AArch64"}, {EM_ARM, "Arm"},
      {EM_PPC64, "POWER"},   {EM_PPC, "PowerPC"},   {EM_S390, "s390"},       {EM_RISCV, "RISC-V"},
      {EM_MIPS, "MIPS"},     {EM_SPARCV9, "SPARC"}, {258, "LoongArch"}};
  const bool is_big = header[EI_DATA] == ELFDATA2MSB;
  const auto byte = [&](std::size_t k) {
    return static_cast<unsigned char>(header[offsetof(Elf64_Ehdr, e_machine) + k]);
  };
  const int number = is_big ? 256 * byte(0) + byte(1) : 256 * byte(1) + byte(0);
  std::string name = fmt::format("ELF machine {}", number);
  for (const auto& [known, known_name] : kMachines) name = known == number ? known_name : name;
  return fmt::format("{}{}{}", header[EI_CLASS] == ELFCLASS32 ? "32-bit " : "", is_big ? "big-endian " : "",
                     name);
}

/// The dynamic linker passes over another machine's file in silence, and then says that there is none.
void check_machine(const std::string& path, std::string_view header) {
  Dl_info program{};
  dladdr(reinterpret_cast<const void*>(&check_machine), &program);
  const std::string own = machine_of({static_cast<const char*>(program.dli_fbase), sizeof(Elf64_Ehdr)});
  if (machine_of(header) != own)
    throw Error("{} is built for {}, and this machine is {}; {}", path, machine_of(header), own, kAsAProgram);
  if (header[offsetof(Elf64_Ehdr, e_type)] == ET_REL)
    throw Error(
        "{} is an object file; link a shared library from it, as in: gfortran -shared -o subject.so OBJECT "
        "-lblas",
        path);
}

void check_is_shared_object(const std::string& path) {
  if (std::filesystem::is_directory(path))
    throw Error("{} is a folder, and no environment with a LAPACK; name the shared library in it", path);
  std::ifstream file(path, std::ios::binary);
  if (!file) throw Error("{}: cannot read: {}", path, std::strerror(errno));
  std::string start(sizeof(Elf64_Ehdr), '\0');
  file.read(start.data(), std::ssize(start));
  if (start.starts_with("!<arch>") || start.starts_with("!<thin>")) {
    throw Error(
        "{} is a static archive; link a shared library from it, as in: gfortran -shared -o subject.so "
        "-Wl,--whole-archive ARCHIVE -Wl,--no-whole-archive -lblas",
        path);
  }
  const bool is_mach_o = start.starts_with("\xcf\xfa\xed\xfe") || start.starts_with("\xca\xfe\xba\xbe");
  if (is_mach_o || start.starts_with("MZ"))
    throw Error("{} is built for {}; {}", path, is_mach_o ? "macOS" : "Windows", kAsAProgram);
  if (!start.starts_with("\177ELF"))
    throw Error("{} is not a shared library; name the .so file that holds the routine", path);
  if (file) check_machine(path, start);
}

template <class Function>
Function* find(void* handle, std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (void* address = dlsym(handle, name)) return reinterpret_cast<Function*>(address);
  }
  return nullptr;
}

/// Such as "MKL 2026.1 with avx2 kernels". MKL tells those only by the file that its first call loads.
std::string mkl_version(void* handle, void (*describe)(char*, int)) {
  // Such as "Intel(R) oneAPI Math Kernel Library Version 2026.1-Product Build 20260612 for ...".
  std::array<char, 256> text{};
  describe(text.data(), text.size() - 1);
  std::istringstream words(text.data());
  std::string word;
  while (words >> word && word != "Version") continue;
  std::string version = words >> word ? "MKL " + word.substr(0, word.find("-Product")) : "MKL";
  std::int64_t one = 1;
  std::array<double, 3> numbers{1, 1, 1};
  if (auto* axpy = find<void(void*, void*, void*, void*, void*, void*)>(handle, {"daxpy_"}))
    axpy(&one, &numbers[0], &numbers[1], &one, &numbers[2], &one);
  for (const std::filesystem::path file : loaded_files()) {
    const std::string name = file.filename();
    if (name.starts_with("libmkl_def.") || name.starts_with("libmkl_mc") || name.starts_with("libmkl_avx"))
      return fmt::format("{} with {} kernels", version, name.substr(7, name.find('.') - 7));
  }
  return version;
}

}  // namespace

void* open_library(const std::string& path, bool global) {
  check_is_shared_object(path);
  if (void* handle = dlopen(path.c_str(), RTLD_NOW | (global ? RTLD_GLOBAL : RTLD_LOCAL))) return handle;
  const std::string_view cause = dlerror();
  const char* remedy =
      cause.find("undefined symbol") != std::string_view::npos
          ? "load the library that has it first, with --blas"
      : cause.find("cannot open shared object") != std::string_view::npos
          ? "install that dependency as built for this machine, or point to it with --env LD_LIBRARY_PATH=DIR"
          : "give a shared library that was built for this machine";
  throw Error("cannot load {}: {}; {}", path, cause, remedy);
}

std::vector<std::string> usual_names(const std::string& name, int integer_bits) {
  std::vector<std::string> names;
  for (const bool wide : {integer_bits == 64, integer_bits != 64}) {
    for (const Decoration& decoration : kUsualDecorations) {
      if (names_64_bits(decoration.suffix) == wide)
        names.push_back(std::string(decoration.prefix).append(name).append(decoration.suffix));
    }
  }
  return names;
}

std::string blas_file(void* handle) {
  for (const char* routine : {"saxpy", "daxpy", "caxpy", "zaxpy"}) {
    for (const std::string& name : usual_names(routine, 0)) {
      if (void* address = dlsym(handle, name.c_str())) return file_of(address);
    }
  }
  return "";
}

// dladdr() would also search all of the file's symbols, which in OpenBLAS takes a tenth of a millisecond.
std::string file_of(const void* address) {
  struct Search {
    std::uintptr_t address;
    std::string name;
  } search{reinterpret_cast<std::uintptr_t>(address), {}};
  const auto holds_it = [](dl_phdr_info* object, std::size_t /*size*/, void* data) {
    auto& [wanted, name] = *static_cast<Search*>(data);
    for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      if (segment.p_type != PT_LOAD || wanted - object->dlpi_addr - segment.p_vaddr >= segment.p_memsz)
        continue;
      name = *object->dlpi_name == 0 ? "/proc/self/exe" : object->dlpi_name;
      return 1;
    }
    return 0;
  };
  if (dl_iterate_phdr(holds_it, &search) == 0) return "";
  thread_local std::map<std::string, std::string> resolved;
  std::string& file = resolved[search.name];
  std::error_code ignored;
  if (file.empty()) file = std::filesystem::canonical(search.name, ignored).string();
  return file;
}

std::set<std::string> loaded_files() {
  std::set<std::string> files;
  const auto note = [](dl_phdr_info* object, std::size_t /*size*/, void* into) {
    std::error_code no_file;
    const std::filesystem::path path = std::filesystem::canonical(object->dlpi_name, no_file);
    if (!no_file) static_cast<std::set<std::string>*>(into)->insert(path.string());
    return 0;
  };
  dl_iterate_phdr(note, &files);
  return files;
}

LibraryVersion library_version(void* handle, const std::string& own_file) {
  LibraryVersion version{std::string(oracle::kNoVersion), std::string(oracle::kNoVersion)};
  using Slot = std::int64_t*;
  if (auto* ilaver = find<void(Slot, Slot, Slot)>(
          handle, {"ilaver_", "ilaver", "ilaver_64_", "ilaver64_", "scipy_ilaver_", "scipy_ilaver_64_"})) {
    std::array<std::int64_t, 3> parts{};
    ilaver(&parts[0], &parts[1], &parts[2]);
    version.with_helpers = fmt::format("LAPACK {}.{}.{}", parts[0], parts[1], parts[2]);
    if (file_of(reinterpret_cast<void*>(ilaver)) == own_file) version.own = version.with_helpers;
  }
  const auto add_blas = [&](const std::string& blas, const void* function) {
    const bool is_helper = version.own == oracle::kNoVersion && file_of(function) != own_file;
    version.own += (is_helper ? ", on " : ", ") + blas;
    version.with_helpers += ", " + blas;
  };
  using Text = const char*();
  auto* config = find<Text>(handle, {"openblas_get_config", "openblas_get_config64_",
                                     "scipy_openblas_get_config", "scipy_openblas_get_config64_"});
  auto* core = find<Text>(handle, {"openblas_get_corename", "openblas_get_corename64_",
                                   "scipy_openblas_get_corename", "scipy_openblas_get_corename64_"});
  if (config != nullptr && core != nullptr) {
    std::string name;
    std::string number;
    std::istringstream(config()) >> name >> number;
    add_blas(fmt::format("{} {} with {} kernels", name, number, core()), reinterpret_cast<void*>(config));
  }
  if (auto* describe = find<void(char*, int)>(handle, {"MKL_Get_Version_String"})) {
    add_blas(mkl_version(handle, describe), reinterpret_cast<void*>(describe));
  }
  auto* blis = find<Text>(handle, {"bli_info_get_version_str"});
  auto* processor = find<int()>(handle, {"bli_arch_query_id"});
  auto* name_of = find<const char*(int)>(handle, {"bli_arch_string"});
  if (blis != nullptr && processor != nullptr && name_of != nullptr)
    add_blas(fmt::format("BLIS {} with {} kernels", blis(), name_of(processor())),
             reinterpret_cast<void*>(blis));
  return version;
}

}  // namespace trisafe::subjects
