#include "core/dictionary/archive.hpp"
#include "express/library/editions.hpp"

#include <expressdb/express/packed_library.hpp>

#include <mutex>

namespace expressdb::express {
namespace {

struct PackedSchema {
  std::string name;
  std::string alias;
  std::string file;
  /// Empty if the schema has errors.
  std::string image;
};

void fields(auto& archive, Is<PackedSchema> auto& schema) {
  archive(schema.name, schema.alias, schema.file, schema.image);
}

class UnpackedLibrary {
public:
  explicit UnpackedLibrary(std::string_view pack) {
    ArchiveReader reader(pack);
    reader(packed_);
    for (const PackedSchema& schema : packed_) {
      entries_.push_back({{schema.name, schema.alias, schema.file}});
    }
    schemas_.resize(packed_.size());
  }

  SchemaPtr choose(const SchemaRequest& request, Diagnostics& diagnostics) {
    const auto build = [&](const CatalogueEntry& entry) { return at(&entry - entries_.data()); };
    return choose_edition(request, entries_, build, diagnostics);
  }

private:
  SchemaPtr at(std::size_t position) {
    if (packed_[position].image.empty()) {
      throw InputError("schema-unusable", "the schema has errors");
    }
    const std::scoped_lock lock(mutex_);
    if (!schemas_[position]) {
      schemas_[position] = deserialize_schema(packed_[position].image);
    }
    return schemas_[position];
  }

  std::vector<PackedSchema> packed_;
  std::vector<CatalogueEntry> entries_;
  std::mutex mutex_;
  std::vector<SchemaPtr> schemas_;
};

std::string image_if_sound(const CatalogueEntry& entry, Catalogue& catalogue) try {
  return serialize(*build_edition(entry, catalogue));
} catch (const InputError&) {
  return {};
}

} // namespace

std::string pack_library(const LibraryFolders& folders) {
  Catalogue catalogue(folders);
  std::vector<PackedSchema> packed;
  for (const CatalogueEntry& entry : catalogue.all()) {
    packed.push_back(
        {entry.name, entry.alias, entry.file.string(), image_if_sound(entry, catalogue)});
  }
  ArchiveWriter writer;
  writer(packed);
  return std::string(writer.bytes());
}

SchemaResolver packed_resolver(std::string_view pack) {
  return [library = std::make_shared<UnpackedLibrary>(pack)](const SchemaRequest& request,
                                                             Diagnostics& diagnostics) {
    return library->choose(request, diagnostics);
  };
}

} // namespace expressdb::express
