#include "standards/iec82045/sheets/data_file.hpp"

#include <fstream>

namespace expressdb::documents {

DataFile::DataFile(const std::filesystem::path& path)
    : path_(path), name_(path == "-" ? "<stdin>" : path.string()) {
  if (const auto status = status_at(path); path == "-" || !status || !status->is_regular) {
    const ByteStream piped = stream_file(path);
    copy_ = open_temporary_file();
    drain(piped,
          [&](std::string_view piece) { write_fully(copy_.get(), piece, temporary_file_name); });
    path_ = path_to(copy_);
  }
  if (ZipReader::recognises(path_)) {
    zip_.emplace(open_for_reading(path_), name_);
  }
}

bool DataFile::is_workbook() const {
  if (zip_ && zip_->find("xl/workbook.bin") != nullptr) {
    throw InputError("not-documents", "this is a binary workbook; save it as xlsx or CSV", {name_});
  }
  return zip_ && (zip_->find("xl/workbook.xml") != nullptr ||
                  (zip_->find("mimetype") != nullptr && zip_->find("content.xml") != nullptr));
}

std::vector<Sheet> DataFile::sheets() const {
  return zip_->find("xl/workbook.xml") != nullptr ? read_xlsx(*zip_, name_)
                                                  : read_ods(*zip_, name_);
}

Input& DataFile::input() {
  if (!input_ && copy_) {
    stream_ = std::make_unique<std::ifstream>(path_, std::ios::binary);
    input_.emplace(*stream_, name_);
  } else if (!input_) {
    input_.emplace(path_);
  }
  return *input_;
}

} // namespace expressdb::documents
