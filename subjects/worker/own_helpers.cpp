#include "subjects/worker/own_helpers.hpp"

#include <dlfcn.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include <map>
#include <span>

#include "io/error.hpp"
#include "subjects/common/loader.hpp"

namespace trisafe::subjects {
namespace {

// NOLINTBEGIN(performance-no-int-to-ptr): ELF's tables hold addresses as integers.

/// Calls `visit(name, slot)` for each place where the dynamic linker stored a symbol's address.
template <class Visit>
void for_each_binding(void* handle, const Visit& visit) {
  const link_map* object = nullptr;
  if (dlinfo(handle, RTLD_DI_LINKMAP, &object) != 0) return;
  std::map<std::int64_t, std::uintptr_t> tags;
  for (const Elf64_Dyn* entry = object->l_ld; entry->d_tag != DT_NULL; ++entry)
    tags[entry->d_tag] = entry->d_un.d_val;
  // The linker has added the load address to these on some processors only.
  const auto address = [&](std::int64_t tag) {
    return tags[tag] + (tags[tag] < object->l_addr ? object->l_addr : 0);
  };
  const auto* symbols = reinterpret_cast<const Elf64_Sym*>(address(DT_SYMTAB));
  const auto* names = reinterpret_cast<const char*>(address(DT_STRTAB));
  for (const auto& [table, size] : {std::pair{DT_JMPREL, DT_PLTRELSZ}, std::pair{DT_RELA, DT_RELASZ}}) {
    for (const Elf64_Rela& relocation :
         std::span(reinterpret_cast<const Elf64_Rela*>(address(table)), tags[size] / sizeof(Elf64_Rela))) {
      const Elf64_Sym& symbol = symbols[ELF64_R_SYM(relocation.r_info)];
      const int type = ELF64_ST_TYPE(symbol.st_info);
      if (symbol.st_name != 0 && relocation.r_addend == 0 &&
          (type == STT_FUNC || type == STT_NOTYPE || type == STT_GNU_IFUNC))
        visit(names + symbol.st_name, reinterpret_cast<void**>(object->l_addr + relocation.r_offset));
    }
  }
}

void overwrite(void** slot, void* address) {
  const auto page = static_cast<std::uintptr_t>(getpagesize());
  if (mprotect(reinterpret_cast<void*>(reinterpret_cast<std::uintptr_t>(slot) / page * page), page,
               PROT_READ | PROT_WRITE) != 0)
    throw Error("cannot bind the subject to its own routines; give --blas a library that has only the BLAS");
  *slot = address;
}

// NOLINTEND(performance-no-int-to-ptr)

/// Something that tells the loaded objects apart, or null if the address is in none.
const void* object_at(const void* address) {
  const auto look = [](dl_phdr_info* object, std::size_t /*size*/, void* subject) {
    auto& wanted = *static_cast<const void**>(subject);
    for (const Elf64_Phdr& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      const auto offset = reinterpret_cast<std::uintptr_t>(wanted) - object->dlpi_addr - segment.p_vaddr;
      if (segment.p_type != PT_LOAD || offset >= segment.p_memsz) continue;
      wanted = object->dlpi_phdr;
      return 1;
    }
    return 0;
  };
  return dl_iterate_phdr(look, static_cast<void*>(&address)) != 0 ? address : nullptr;
}

/// dladdr() searches a library's whole symbol table, and a LAPACK has thousands of bindings.
class Files {
 public:
  const std::string& of(void* address) {
    const void* key = object_at(address);
    if (!paths_.contains(key)) paths_[key] = file_of(address);
    return paths_[key];
  }

 private:
  std::map<const void*, std::string> paths_;
};

}  // namespace

std::set<std::string> prefer_own_helpers(void* subject, const std::set<std::string>& subject_files,
                                         const std::set<std::string>& blas_files) {
  // The BLAS that the subject links by default is the one that --blas replaces, so it is not the subject's
  // own.
  std::map<std::string, void*> own;
  for (const std::string& file : subject_files) {
    void* handle = dlopen(file.c_str(), RTLD_NOW | RTLD_NOLOAD);
    if (handle != nullptr && (handle == subject || blas_file(handle) != file)) own[file] = handle;
  }
  Files files;
  std::set<std::string> rebound;
  for (const auto& [file, handle] : own) {
    for_each_binding(handle, [&](const char* name, void** slot) {
      if (!blas_files.contains(files.of(*slot))) return;
      void* const preferred = dlsym(subject, name);
      if (preferred == nullptr || !own.contains(files.of(preferred))) return;
      overwrite(slot, preferred);
      // Every LAPACK and every BLAS has an LSAME, which is not worth a word.
      if (!std::string_view(name).starts_with("lsame")) rebound.insert(name);
    });
  }
  return rebound;
}

}  // namespace trisafe::subjects
