#include "compiler/html/site.hpp"

#include "compiler/html/source_text.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::compiler {

Site::Site(const Schema& schema) : schema_(schema), algorithm_texts_(algorithm_texts(schema)) {
  for (const NamedType type : named_types(schema)) {
    add_page(declaration_of(schema, type), type.is_entity ? "entity" : "type", type.id);
  }
  for (AlgorithmId id = 0; id < schema.algorithms.size(); ++id) {
    const Algorithm& algorithm = schema.algorithms[id];
    if (algorithm.parent == no_id) {
      add_page(algorithm,
               algorithm.kind == AlgorithmKind::rule       ? "rule"
               : algorithm.kind == AlgorithmKind::function ? "function"
                                                           : "procedure",
               id);
    }
  }
  for (ConstantId id = 0; id < schema.constants.size(); ++id) {
    add_page(schema.constants[id], "constant", id);
  }
  find_users();
}

void Site::add_page(const Declaration& declaration, std::string_view kind, std::uint32_t id) {
  constexpr std::size_t longest_stem = 200;
  std::string stem = to_lower(declaration.name).substr(0, longest_stem);
  std::ranges::replace_if(stem, [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
  std::string file = fmt::format("{}-{}.html", kind, stem);
  for (int copy = 2; !files_.insert(file).second; ++copy) {
    file = fmt::format("{}-{}-{}.html", kind, stem, copy);
  }
  page_by_name_.emplace(to_upper(declaration.name), pages_.size());
  pages_.push_back({&declaration, kind, id, std::move(file)});
}

void Site::find_users() {
  const auto add = [&](TypeId type, const std::string& user) {
    if (const std::optional<NamedType> used = named_within(schema_, type)) {
      users_[*used].push_back(user);
    }
  };
  for (const Attribute& attribute : schema_.attributes) {
    add(attribute.type,
        fmt::format("{}<wbr>.{}", link({true, attribute.owner}), escape_markup(attribute.name)));
  }
  for (const Page& user : pages_) {
    if (user.kind == "type") {
      add(schema_.defined_types[user.id].underlying, link(user));
      for (const TypeId alternative : schema_.defined_types[user.id].alternatives) {
        add(alternative, link(user) + " <small>select</small>");
      }
    } else if (user.kind == "rule") {
      for (const EntityId entity : schema_.algorithms[user.id].populations) {
        users_[{true, entity}].push_back(link(user) + " <small>rule</small>");
      }
    }
  }
  for (auto& [used, list] : users_) {
    std::ranges::sort(list);
  }
}

std::string Site::link(const Page& page) {
  return fmt::format(R"(<a href="{}">{}</a>)", page.file, escape_markup(page.declaration->name));
}

std::string Site::type(TypeId type) const {
  const std::string text = schema_.describe(type);
  const std::optional<NamedType> named = named_within(schema_, type);
  if (!named) {
    return escape_markup(text);
  }
  const std::size_t name_size = declaration_of(schema_, *named).name.size();
  return escape_markup(text.substr(0, text.size() - name_size)) + link(*named);
}

std::string Site::code(std::string_view express) const {
  std::string html;
  std::string_view previous;
  while (!express.empty()) {
    const SourcePiece piece = take_piece(express);
    const std::string text = escape_markup(piece.text);
    // After a full stop, a word is an attribute or an item, whatever else has its name.
    const auto found = piece.kind == SourcePiece::Kind::word && previous != "."
                           ? page_by_name_.find(to_upper(piece.text))
                           : page_by_name_.end();
    if (found != page_by_name_.end()) {
      html += fmt::format(R"(<a href="{}">{}</a>)", pages_[found->second].file, text);
    } else if (piece.kind == SourcePiece::Kind::remark) {
      html += fmt::format("<i>{}</i>", text);
    } else {
      html += text;
    }
    previous = piece.text;
  }
  return html;
}

const std::vector<std::string>& Site::users(NamedType type) const {
  static const std::vector<std::string> none;
  const auto found = users_.find(type);
  return found == users_.end() ? none : found->second;
}

std::string_view Site::text_of(const Algorithm& algorithm) const {
  const auto found = algorithm_texts_.find(
      to_upper(schema_.schema_names.at(algorithm.origin) + "." + algorithm.name));
  return found == algorithm_texts_.end() ? std::string_view() : found->second;
}

} // namespace expressdb::compiler
