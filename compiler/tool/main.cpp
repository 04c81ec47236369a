// `expressdb compile` for builds. The `expressdb` program links the classes of the bundled
// schemas, so it cannot be the one that generates them.
#include <expressdb/compiler/cpp.hpp>
#include <expressdb/express/library.hpp>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <span>

namespace expressdb {
namespace {

void fetch_if_missing(const express::SchemaLibrary& library, const std::string& source) {
  try {
    static_cast<void>(library.load(source));
  } catch (const UsageError&) {
    for (const express::PublishedSchema& schema : express::published_schemas(source)) {
      library.fetch(schema);
      std::printf("Fetched %s from %s (%s)\n", schema.name.c_str(), schema.url.c_str(),
                  schema.licence.c_str());
    }
  } catch (const InputError&) { // NOLINT(bugprone-empty-catch): it may need the other sources
  }
}

/// As Make and Ninja read a path.
std::string escaped_for_make(const std::filesystem::path& path) {
  std::string text;
  for (const char c : std::filesystem::absolute(path).string()) {
    text += c == ' ' || c == '#' ? "\\" : c == '$' ? "$" : "";
    text += c;
  }
  return text;
}

/// Tells the build which files of the library the classes were made from.
void write_dependencies(const std::string& header, const express::SchemaLibrary& library,
                        const Schema& schema) {
  std::ofstream out(header + ".d");
  out.exceptions(std::ios::failbit | std::ios::badbit);
  out << escaped_for_make(header) << ':';
  for (const express::LibraryEntry& entry : library.list()) {
    if (!entry.file.empty() && std::ranges::any_of(schema.sources, [&](const auto& source) {
          return entry.file.filename() == source.name;
        })) {
      out << ' ' << escaped_for_make(entry.file);
    }
  }
  out << '\n' << std::flush;
}

int compile(std::span<const std::string> arguments) {
  const bool fetches = !arguments.empty() && arguments.front() == "--fetch";
  arguments = arguments.subspan(fetches ? 1 : 0);
  const bool takes_names = arguments.size() > 1 && arguments.front() == "--names";
  const std::string header = takes_names ? arguments[1] : "";
  arguments = arguments.subspan(takes_names ? 2 : 0);
  if (arguments.size() < 3) {
    std::fputs("usage: expressdb-compile [[--fetch] --names HEADER] DIR NAMESPACE EXP...\n",
               stderr);
    return 2;
  }
  const std::vector<std::string> sources(arguments.begin() + 2, arguments.end());
  // A build that names only files depends on them and on nothing else.
  const express::SchemaLibrary library(takes_names ? express::LibraryFolders::from_environment()
                                                   : express::LibraryFolders());
  for (const std::string& source : sources) {
    if (fetches && std::filesystem::path(source).is_relative()) {
      fetch_if_missing(library, source);
    }
  }
  Diagnostics warnings;
  const SchemaPtr schema = library.load(sources, &warnings);
  for (const Diagnostic& warning : warnings.all()) {
    std::fprintf(stderr, "%s\n", to_string(warning).c_str());
  }
  compiler::write_cpp(compiler::generate_cpp(*schema, arguments[1]), arguments[0]);
  if (takes_names) {
    write_dependencies(header, library, *schema);
  }
  return 0;
}

} // namespace
} // namespace expressdb

int main(int argc, char** argv) {
  try {
    return expressdb::compile(std::vector<std::string>(argv + 1, argv + argc));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return dynamic_cast<const expressdb::InputError*>(&error) != nullptr ? 1 : 2;
  }
}
