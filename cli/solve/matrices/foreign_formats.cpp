#include "cli/solve/matrices/foreign_formats.hpp"

#include <algorithm>
#include <array>

#include "io/error.hpp"
#include "io/text.hpp"

namespace trisafe::matrices {
namespace {

using namespace std::string_view_literals;

struct Foreign {
  std::string_view sign;  ///< How the file starts, or a member's name.
  std::string_view name;
  std::string_view remedy;
};

constexpr std::string_view kSaveAsCsv = "save the sheet as CSV";
constexpr std::string_view kFromPickle =
    "if you trust it, load it in Python and save the array with numpy.save";
constexpr std::string_view kFromNetCdf =
    "convert it with numpy.save('A.npy', xarray.open_dataset(FILE)[NAME].values)";
constexpr std::string_view kFromR = "load it in R, and use write.csv, or Matrix::writeMM for a sparse matrix";

constexpr std::array kForeignBinaries{
    Foreign{"\x89HDF\r\n", "an HDF5 file", "convert it with numpy.save('A.npy', h5py.File(FILE)[NAME][:])"},
    Foreign{"CDF\1", "a NetCDF file", kFromNetCdf},
    Foreign{"CDF\2", "a NetCDF file", kFromNetCdf},
    Foreign{"CDF\5", "a NetCDF file", kFromNetCdf},
    Foreign{"PAR1\x15", "a Parquet file",
            "convert it with numpy.save('A.npy', pandas.read_parquet(FILE).to_numpy())"},
    Foreign{"ARROW1", "an Arrow or Feather file",
            "convert it with numpy.save('A.npy', pandas.read_feather(FILE).to_numpy())"},
    Foreign{"\x80\2", "a Python pickle", kFromPickle},
    Foreign{"\x80\3", "a Python pickle", kFromPickle},
    Foreign{"\x80\4", "a Python pickle", kFromPickle},
    Foreign{"\x80\5", "a Python pickle", kFromPickle},
    Foreign{"\xd0\xcf\x11\xe0", "an Excel .xls workbook or another Office file", kSaveAsCsv},
    Foreign{"Octave-1-", "in Octave's binary format", "load it in Octave, and use save -v7 or save -text"},
    Foreign{"RDX2\n", "an R data file", kFromR},
    Foreign{"RDX3\n", "an R data file", kFromR},
    Foreign{"X\n\0\0\0"sv, "an R .rds file", kFromR},
    Foreign{"\0\x12\x7b\x50"sv, "a PETSc binary matrix",
            "convert it with scipy.sparse.save_npz('A.npz', "
            "PetscBinaryIO.PetscBinaryIO().readBinaryFile(FILE, mattype='scipy.sparse')[0])"},
    Foreign{"\0\x12\x7b\x4e"sv, "a PETSc binary vector",
            "convert it with numpy.save('b.npy', PetscBinaryIO.PetscBinaryIO().readBinaryFile(FILE)[0])"},
    Foreign{"SIMPLE  =", "a FITS file", "convert it with numpy.save('A.npy', astropy.io.fits.getdata(FILE))"},
    Foreign{"SQLite format 3", "an SQLite database", "export the table with sqlite3 -csv"},
    Foreign{"Rar!\x1a", "a RAR archive", "unpack it first"},
    Foreign{"%PDF-", "a PDF document", "save the numbers as CSV"},
    Foreign{"version https://git-lfs", "a Git LFS pointer", "fetch the file itself with git lfs pull"}};

constexpr std::array kForeignArchives{
    Foreign{"xl/workbook.xml", "an Excel .xlsx workbook", kSaveAsCsv},
    Foreign{"xl/workbook.bin", "an Excel .xlsb workbook", kSaveAsCsv},
    Foreign{"META-INF/manifest.xml", "an OpenDocument file, such as .ods", kSaveAsCsv},
    Foreign{"Index/Document.iwa", "an Apple Numbers document", kSaveAsCsv},
    Foreign{"/data.pkl", "a PyTorch file",
            "convert it with numpy.save('A.npy', torch.load(FILE).detach().numpy())"}};

[[noreturn]] void refuse(std::string_view name, std::string_view remedy) {
  throw Error("is {}, which trisafe does not read; {}", name, remedy);
}

}  // namespace

void refuse_foreign_binary(std::string_view head) {
  for (const Foreign& format : kForeignBinaries) {
    if (head.starts_with(format.sign)) refuse(format.name, format.remedy);
  }
}

void refuse_foreign_text(std::string_view head) {
  const auto is_binary = [](char c) { return static_cast<unsigned char>(c) < '\t'; };
  if (std::any_of(head.begin(), head.end(), is_binary)) {
    throw Error(
        "is binary, in no format that trisafe knows; save it as .npy, .npz, .mat, Matrix Market or CSV (for "
        "raw "
        "values, numpy.fromfile and numpy.save do that)");
  }
  const std::string_view text = head.substr(std::min(head.find_first_not_of(" \t\r\n"), head.size()));
  if (text.starts_with('{') && text.find("\"trisafe-case\"") != std::string_view::npos)
    throw Error("is a case file; run it with 'trisafe replay'");
  if (text.starts_with('{') || text.starts_with('[') || text.starts_with("array(["))
    refuse("JSON or a printed array", "write it with numpy.savetxt, or as rows of numbers without brackets");
  if (text.starts_with('<'))
    refuse("HTML or XML",
           "if a download gave it, fetch the matrix itself; otherwise save the numbers as CSV");
}

void refuse_foreign_archive(std::span<const Member> members) {
  for (const Foreign& format : kForeignArchives) {
    const auto is_sign = [&](const Member& member) { return member.source.name.ends_with(format.sign); };
    if (std::any_of(members.begin(), members.end(), is_sign)) refuse(format.name, format.remedy);
  }
}

}  // namespace trisafe::matrices
