#pragma once

#include "standards/iec82045/sheets/data_file.hpp"
#include "standards/iec82045/xml/annex_b.hpp"

namespace expressdb::documents {

/// A DocumentFile, or a file of a zip file that a DigitalFile names.
struct Enclosure {
  /// Among the package's.
  std::size_t document = 0;
  /// Without its text.
  Node element{};
  /// Null if the package does not hold the file. It works while the package is open.
  std::function<ByteStream()> open{};
};

/// An XML file with its files within it, or a zip file with them beside it. Names in it are only
/// ever looked up in the zip file, so no other file is read, and none is written.
struct Package {
  Package(const std::filesystem::path& path, const std::string& encoding, Diagnostics& warnings);

  DataFile file;
  /// Of the XML, for messages.
  std::string name;
  std::string request;
  std::vector<Node> documents;
  std::vector<Enclosure> enclosures;
};

} // namespace expressdb::documents
