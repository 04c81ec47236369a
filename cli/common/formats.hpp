#pragma once

#include "cli/common/command.hpp"

#include <expressdb/core/input.hpp>
#include <expressdb/part28/part28.hpp>
#include <expressdb/runtime/database.hpp>
#include <expressdb/runtime/read_options.hpp>

namespace expressdb::cli {

/// Reads a data file in the format that its content shows.
MutableModel read_data_file(Transaction& transaction, const std::string& model_name, Input input,
                            const ReadOptions& options);

/// What shapes an XML document and its XML Schema alike.
struct XmlOptions {
  std::string configuration;
  std::string target_namespace;

  /// The values of `--format` that stand for XML.
  [[nodiscard]] static std::vector<std::string> formats();
  void declare(Arguments& arguments);
  [[nodiscard]] part28::WriteOptions write_options(const std::string& format,
                                                   Diagnostics& warnings) const;
};

/// The options of every command that writes a data file.
struct OutputOptions {
  std::string format;
  XmlOptions xml;

  void declare(Arguments& arguments);
  /// In the format asked for, or else the one of the path's extension.
  void write(Model model, const std::string& path, Console& console) const;
};

} // namespace expressdb::cli
