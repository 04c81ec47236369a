#pragma once

#include "cli/common/source.hpp"

#include <expressdb/iso29481_2/conversations.hpp>
#include <expressdb/iso29481_2/framework.hpp>

namespace expressdb::cli {

/// The arguments of every command that reads an interaction framework.
class FrameworkSource {
public:
  void declare(Arguments& arguments, const std::string& name = "FRAMEWORK");
  void declare_templates(Arguments& arguments);
  void declare_promotion(Arguments& arguments);

  /// Of a database of conversations, the newest version or one so many before it. It lasts as long
  /// as this does. Warnings are reported on the console, unless `warnings` is there to take them.
  [[nodiscard]] Model open(Console& console, Diagnostics* warnings = nullptr,
                           std::size_t versions_back = 0);
  [[nodiscard]] SchemaPtr load_templates(Model framework, Console& console) const;

  std::string path;
  SourceOptions options;
  std::string templates;
  std::string target_namespace;
  /// That those of VISI are missing, which is said once.
  bool has_told_of_schemas = false;

private:
  std::optional<Source> source_;
  std::optional<Document> document_;
};

} // namespace expressdb::cli
