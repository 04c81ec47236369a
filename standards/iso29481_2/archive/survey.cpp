#include "standards/iso29481_2/archive/survey.hpp"

#include "core/io/sha256.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace expressdb::interaction {
namespace {

enum class Content : std::uint8_t { other, index, framework, message };

/// The local name of the root element, or nothing. An appendix may be XML of any size, so this
/// looks at the start alone.
std::string root_name_of(const PackedFile& file) {
  std::string start(std::min<std::uint64_t>(file.size, 1 << 15), '\0');
  const ByteStream stream = file.open();
  for (std::size_t size = 0, count = 1; count != 0 && size < start.size(); size += count) {
    count = stream(start.data() + size, start.size() - size);
  }
  // This leaves the ASCII of UTF-16 too, without any byte order mark.
  std::erase_if(start, [](char c) { return c == '\0' || (c & 0x80) != 0; });
  std::string_view rest = trim(start);
  while (rest.starts_with("<?") || rest.starts_with("<!")) {
    const std::string_view end = rest.starts_with("<!--") ? "-->" : ">";
    const std::size_t at = rest.find(end);
    rest = at == std::string_view::npos ? "" : trim(rest.substr(at + end.size()));
  }
  return rest.starts_with('<')
             ? std::string(xml::local_name(rest.substr(1, rest.find_first_of(" \t\r\n/>") - 1)))
             : "";
}

Content content_by_root(const std::string& root) {
  const std::string name = to_lower(root);
  if (name == index_root) {
    return Content::index;
  }
  if (name == "visixml_visi_systematics" || name.ends_with("29481_part_2a")) {
    return Content::framework;
  }
  return name == "visixml_messageschema" || name.ends_with("29481_part_2b") ? Content::message
                                                                            : Content::other;
}

std::string text_within(const xml::Node& element, std::string_view name) {
  const xml::Node* child = element.child(name);
  return child != nullptr ? std::string(trim(child->text)) : "";
}

std::string id_within(const xml::Node& element) {
  return std::string(element["id"].empty() ? element["idref"] : element["id"]);
}

std::optional<Moment> time_of_folder(const PackedFile& file) {
  return moment_in_name(std::filesystem::path(file.name).parent_path().filename().string());
}

struct NamedAppendix {
  std::string id;
  /// By its name and by its location, in lower case.
  std::set<std::string> file_names;
};

/// With no schema at hand, messages and appendices are known by what their templates have.
void read_outline(const xml::Node& element, ArchivedDocument& document,
                  std::vector<NamedAppendix>& appendices) {
  const xml::Node* transaction = element.child("transaction");
  if (transaction != nullptr && element.child("initiatorToExecutor") != nullptr) {
    document.id = id_within(element);
    document.time = parse_moment(text_within(element, "dateSend"));
    document.origin = text_within(element, "initiatingTransactionMessageID");
    document.transaction =
        transaction->children.empty() ? "" : id_within(transaction->children.front());
  } else if (element.child("fileLocation") != nullptr && element.child("message") != nullptr) {
    const std::string location = to_lower(text_within(element, "fileLocation"));
    appendices.push_back({id_within(element),
                          {to_lower(text_within(element, "name")),
                           location.substr(location.find_last_of("/\\") + 1)}});
  }
  for (const xml::Node& child : element.children) {
    read_outline(child, document, appendices);
  }
}

} // namespace

class Surveyor {
public:
  explicit Surveyor(Survey& survey) : survey_(survey) {}

  void survey() {
    for (const PackedFile& file : survey_.files_) {
      enter(file);
    }
    read_archive_index();
    for (const PackedFile& file : survey_.files_) {
      if (contents_[&file] == Content::message) {
        read_message(file);
      }
    }
    claim_appendices();
    sort_out();
    const ArchiveIndex& index = survey_.index_;
    survey_.project_messages = in_listed_order(survey_.project_messages, index.project_messages);
    survey_.frameworks = in_listed_order(survey_.frameworks, index.frameworks);
    order_messages();
  }

private:
  using Files = std::vector<const PackedFile*>;

  struct Outline {
    ArchivedDocument document{};
    std::vector<NamedAppendix> appendices{};
    std::vector<Diagnostic> errors{};
  };

  void enter(const PackedFile& file) {
    contents_[&file] = content_by_root(root_name_of(file));
    by_path_[file.name] = &file;
    by_name_[to_lower(file.file_name())].push_back(&file);
    const std::string stem = std::filesystem::path(file.name).stem().string();
    // An id may have a dot, and the file no extension.
    for (const std::string& name : std::set{stem, file.file_name()}) {
      by_ending_[name].push_back(&file);
      for (std::size_t at = 0; (at = name.find('_', at)) != std::string::npos;) {
        by_ending_[name.substr(++at)].push_back(&file);
      }
    }
  }

  /// An appendix may be the index of another archive, and then lies deeper.
  void read_archive_index() {
    const auto depth = [](const PackedFile* file) { return std::ranges::count(file->name, '/'); };
    for (const PackedFile& file : survey_.files_) {
      if (contents_[&file] == Content::index &&
          (index_ == nullptr || depth(&file) < depth(index_))) {
        index_ = &file;
      }
    }
    if (index_ == nullptr) {
      return;
    }
    const ArchiveIndex& index = survey_.index_ = read_index(survey_.tree_of(*index_));
    const auto mark = [&](const std::vector<IndexedFile>& listed, Content content) {
      for (const IndexedFile& each : listed) {
        if (const PackedFile* file = at_listed_path(each)) {
          contents_[file] = content;
        }
      }
    };
    mark(index.frameworks, Content::framework);
    mark(index.project_messages, Content::message);
    mark(index.messages, Content::message);
    for (const IndexedFile& message : index.messages) {
      mark(message.appendices, Content::other);
      listed_messages_[message.id] = &message;
    }
  }

  [[nodiscard]] const PackedFile* at_listed_path(const IndexedFile& listed) const {
    const auto found = by_path_.find(index_->folder() + listed.name);
    return found == by_path_.end() ? nullptr : found->second;
  }

  void read_message(const PackedFile& file) {
    Outline& outline = outlines_[&file];
    outline.document = {.file = &file, .time = time_of_folder(file)};
    try {
      const xml::Node root = survey_.tree_of(file);
      outline.document.root_namespace = root.namespace_uri;
      read_outline(root, outline.document, outline.appendices);
    } catch (const InputError& error) {
      outline.errors = error.diagnostics();
    }
    for (const NamedAppendix& appendix : outline.appendices) {
      ++uses_[appendix.id];
      for (const std::string& name : appendix.file_names) {
        ++uses_["/" + name];
      }
    }
  }

  const std::string& sha256_of_file(const PackedFile& file) {
    std::string& sum = sums_[&file];
    sum = sum.empty() ? sha256_of(file.open()) : sum;
    return sum;
  }

  /// Where the index puts it, or else wherever its content is. Null if it is nowhere.
  const PackedFile* find_listed(const IndexedFile& listed) {
    if (const PackedFile* file = at_listed_path(listed);
        file != nullptr && sha256_of_file(*file) == listed.sha256) {
      return file;
    }
    if (by_sum_.empty()) {
      for (const PackedFile& file : survey_.files_) {
        by_sum_[sha256_of_file(file)].push_back(&file);
      }
    }
    const Files& same = by_sum_[listed.sha256];
    const auto free =
        std::ranges::find_if(same, [&](auto* file) { return !claimed_.contains(file); });
    return free != same.end() ? *free : same.empty() ? nullptr : same.front();
  }

  void report_missing(const IndexedFile& listed) {
    const bool is_there = at_listed_path(listed) != nullptr;
    survey_.problems.push_back(
        {.code = is_there ? "archive-changed" : "archive-incomplete",
         .message = fmt::format("{} {}", printable(listed.name),
                                is_there ? "has changed since it was archived" : "is missing"),
         .place = {survey_.place_of(*index_)}});
  }

  /// The only one of the files, which are sorted, whose path starts so. Null if there are more or
  /// none, or if it is a document of the archive itself.
  [[nodiscard]] const PackedFile* only_under(const Files& files, const std::string& start,
                                             const PackedFile& message) const {
    const auto first = std::ranges::lower_bound(files, start, {}, &PackedFile::name);
    const auto fits = [&](auto file) {
      return file != files.end() && (*file)->name.starts_with(start);
    };
    if (!fits(first) || fits(first + 1) || *first == &message) {
      return nullptr;
    }
    return contents_.at(*first) == Content::other || (*first)->name.starts_with(message.folder())
               ? *first
               : nullptr;
  }

  /// The more messages use an id or name, the closer to its own message the file must lie.
  const PackedFile* find_unlisted(const NamedAppendix& appendix, const PackedFile& message) {
    constexpr std::size_t time_size = std::string_view("yyyyMMdd_HHmm").size();
    const std::string same_time = message.folder() + message.file_name().substr(0, time_size);
    const Files& with_id = by_ending_[appendix.id];
    std::vector<std::pair<const Files*, std::string>> searches{{&with_id, same_time}};
    if (uses_[appendix.id] == 1) {
      searches.insert(searches.end(), {{&with_id, message.folder()}, {&with_id, ""}});
    }
    for (const std::string& name : appendix.file_names) {
      searches.emplace_back(&by_name_[name], message.folder());
      if (uses_["/" + name] == 1) {
        searches.emplace_back(&by_name_[name], "");
      }
    }
    for (const auto& [files, start] : searches) {
      if (const PackedFile* file = only_under(*files, start, message)) {
        return file;
      }
    }
    return nullptr;
  }

  void claim_appendices() {
    for (auto& [file, outline] : outlines_) {
      ArchivedDocument& message = outline.document;
      const auto claim = [&](const std::string& id, const PackedFile* found) {
        if (found != nullptr) {
          message.appendix_files[id] = found;
          claimed_.insert(found);
        }
      };
      if (const auto listed = listed_messages_.find(message.id); listed != listed_messages_.end()) {
        message.listed = listed->second;
        for (const IndexedFile& appendix : message.listed->appendices) {
          claim(appendix.id, find_listed(appendix));
          if (!message.appendix_files.contains(appendix.id)) {
            report_missing(appendix);
          }
        }
        continue;
      }
      for (const NamedAppendix& appendix : outline.appendices) {
        claim(appendix.id, find_unlisted(appendix, *file));
      }
    }
  }

  void sort_out() {
    for (const PackedFile& file : survey_.files_) {
      if (claimed_.contains(&file) || &file == index_) {
        continue;
      }
      if (contents_[&file] == Content::framework) {
        survey_.frameworks.push_back({.file = &file, .time = time_of_folder(file)});
      } else if (contents_[&file] != Content::message) {
        (to_lower(file.name).ends_with(".exp") ? survey_.express_files : survey_.others)
            .push_back(&file);
      } else if (Outline& outline = outlines_.at(&file); !outline.errors.empty()) {
        std::ranges::move(outline.errors, std::back_inserter(survey_.problems));
      } else {
        (outline.document.id.empty() ? survey_.project_messages : survey_.messages)
            .push_back(std::move(outline.document));
      }
    }
  }

  /// Someone may have mended a listed file, so its place counts before its content.
  std::vector<ArchivedDocument> in_listed_order(std::vector<ArchivedDocument> rest,
                                                const std::vector<IndexedFile>& listed) {
    std::vector<ArchivedDocument> ordered;
    for (const IndexedFile& each : listed) {
      const PackedFile* placed = at_listed_path(each);
      const auto found = std::ranges::find_if(rest, [&](const ArchivedDocument& document) {
        return placed != nullptr ? document.file == placed
                                 : sha256_of_file(*document.file) == each.sha256;
      });
      if (found == rest.end()) {
        report_missing(each);
        continue;
      }
      ordered.emplace_back(std::move(*found)).listed = &each;
      rest.erase(found);
    }
    std::ranges::stable_sort(rest, {}, &ArchivedDocument::time);
    std::ranges::move(rest, std::back_inserter(ordered));
    return ordered;
  }

  /// At one time subtransactions go first, as they cannot be opened once their parent has gone on.
  void order_messages() {
    const std::vector<IndexedFile>& listed = survey_.index_.messages;
    std::ranges::stable_sort(survey_.messages, {}, [&](const ArchivedDocument& message) {
      return std::tuple(message.listed != nullptr ? message.listed - listed.data()
                                                  : std::ssize(listed),
                        message.time, message.origin.empty());
    });
    for (const ArchivedDocument& message : survey_.messages) {
      listed_messages_.erase(message.id);
    }
    for (const auto& [id, missing] : listed_messages_) {
      report_missing(*missing);
    }
  }

  Survey& survey_;
  const PackedFile* index_ = nullptr;
  std::map<const PackedFile*, Content> contents_;
  std::map<const PackedFile*, Outline> outlines_;
  std::map<const PackedFile*, std::string> sums_;
  std::set<const PackedFile*> claimed_;
  std::map<std::string, const PackedFile*> by_path_;
  std::map<std::string, Files> by_name_;
  /// By each part of the name that follows a `_`, where the guide puts the id.
  std::map<std::string, Files> by_ending_;
  std::map<std::string, Files> by_sum_;
  /// How many appendices have an id or, after a `/`, a file name.
  std::map<std::string, std::size_t> uses_;
  std::map<std::string, const IndexedFile*> listed_messages_;
};

Survey::Survey(const std::filesystem::path& archive, std::string encoding)
    : archive_(archive.string()), encoding_(std::move(encoding)), files_(read_package(archive)) {
  Surveyor(*this).survey();
}

std::string Survey::place_of(const PackedFile& file) const {
  return archive_ + (archive_.ends_with('/') ? "" : "/") + printable(file.name);
}

xml::Node Survey::tree_of(const PackedFile& file) const {
  return xml::read_tree(Input::from_text(file.content(), place_of(file)), {encoding_});
}

} // namespace expressdb::interaction
