#pragma once

#include "cli/common/command.hpp"

#include <expressdb/exchange/formats.hpp>

namespace expressdb::cli {

/// The options of every command that writes a data file or its XML Schema.
struct OutputOptions {
  std::string format;
  std::string configuration;
  std::string target_namespace;

  void declare(Arguments& arguments, bool is_xml_only = false);
  [[nodiscard]] SaveOptions save_options(Diagnostics& warnings) const;
  void write(Model model, const std::string& path, Console& console) const;
};

} // namespace expressdb::cli
