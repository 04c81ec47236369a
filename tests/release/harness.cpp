#include "harness.hpp"

#include <expressdb/core/input.hpp>
#include <expressdb/express/compile.hpp>
#include <expressdb/part21/part21.hpp>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace release {
namespace {

void unpack_all(const std::filesystem::path& from) {
  for (const auto& entry : std::filesystem::recursive_directory_iterator(from)) {
    std::filesystem::path name = entry.path().lexically_relative(from);
    if (entry.is_directory()) {
      std::filesystem::create_directory(name);
    } else if (name.extension() == ".gz") {
      expressdb::Input input(entry.path());
      std::ofstream file(name.replace_extension(), std::ios::binary);
      std::string buffer(std::size_t{1} << 16, '\0');
      while (const std::size_t size = input.read(buffer.data(), buffer.size())) {
        file << std::string_view(buffer).substr(0, size);
      }
    } else {
      save(name, text_of(entry.path()));
    }
  }
}

} // namespace

Scratch::Scratch() {
  if (!std::filesystem::exists("data/depot.exp")) {
    throw std::runtime_error("run this program in tests/release");
  }
  std::string name = std::filesystem::temp_directory_path() / "release-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot make " + name);
  }
  folder_ = std::filesystem::canonical(name);
  std::filesystem::current_path(folder_);
  unpack_all(origin_ / "data");
  unpack_all(origin_ / "databases");
  setenv("XDG_CACHE_HOME", (folder_ / "cache").c_str(), 1);
  setenv("XDG_DATA_HOME", (folder_ / "home").c_str(), 1);
  unsetenv("EXPRESSDB_SCHEMA_PATH");
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::current_path(origin_, ignored);
  std::filesystem::remove_all(folder_, ignored);
}

expressdb::MutableModel Writing::load(const std::string& file, const std::string& schema_file) {
  return expressdb::part21::read(transaction, std::filesystem::path(file).stem(), file,
                                 expressdb::express::compile_file(schema_file));
}

std::string text_of(const std::filesystem::path& file) {
  const std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw std::runtime_error("cannot read " + file.string());
  }
  std::ostringstream text;
  text << stream.rdbuf();
  return text.str();
}

void save(const std::filesystem::path& file, std::string_view text) {
  std::ofstream(file, std::ios::binary) << text;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

bool has_code(const std::vector<expressdb::Diagnostic>& all, std::string_view code) {
  return std::ranges::find(all, code, &expressdb::Diagnostic::code) != all.end();
}

expressdb::AttributeId attribute_of(const expressdb::Schema& schema, std::string_view entity,
                                    std::string_view name) {
  for (const expressdb::Member member : schema.members(schema.find_entity(entity))) {
    if (schema.attributes[member.effective].name == name) {
      return member.original;
    }
  }
  throw std::runtime_error("no attribute " + std::string(name));
}

} // namespace release
