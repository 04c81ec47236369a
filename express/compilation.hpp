#pragma once

#include "express/resolve/scopes.hpp"

#include <expressdb/express/library.hpp>

#include <deque>
#include <functional>

namespace expressdb::express {

/// A schema file as it was read.
struct SchemaFile {
  /// For messages; the path, if it has one.
  std::string name{};
  std::string bytes{};
  bool is_bundled = false;
  /// If it was found for an interface: another file of its folder that declares that schema.
  std::string rival{};
};

/// Finds the file of a schema that the file `user` interfaces.
using InterfaceFinder =
    std::function<std::optional<SchemaFile>(std::string_view schema, const std::string& user)>;

/// One run of the compiler over some files. Use it for one `check` or one `build`.
class Compilation {
public:
  explicit Compilation(const std::vector<SchemaFile>& files, InterfaceFinder finder = {});

  [[nodiscard]] CheckReport check();
  /// The dictionary of the schema called `root` or, with no name, of the one that draws on the
  /// most others. Throws `InputError` if there are errors.
  [[nodiscard]] SchemaPtr build(std::string_view root, Diagnostics* warnings);

private:
  void add(const SchemaFile& file);
  void connect(Module& module);
  /// The nearest with the name: in the user's file, or else in its folder, or else anywhere.
  [[nodiscard]] std::vector<const Module*> find_modules(std::string_view name,
                                                        const Module& user) const;

  InterfaceFinder finder_;
  Reporter reporter_;
  std::deque<FileSyntax> trees_;
  std::deque<Module> modules_;
  /// How many of the modules are in the files given, and not found for an interface.
  std::size_t given_ = 0;
};

} // namespace expressdb::express
