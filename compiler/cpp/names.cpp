#include "compiler/cpp/names.hpp"

#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::compiler {
namespace {

// Programs are written against the names that these lists lead to: adding a word renames things.
constexpr std::string_view cpp_keywords =
    "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t "
    "char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr "
    "constinit continue contract_assert decltype default delete do double dynamic_cast else enum "
    "explicit export extern false float for friend goto if inline int long mutable namespace new "
    "noexcept not not_eq nullptr operator or or_eq private protected public register "
    "reinterpret_cast requires return short signed sizeof static static_assert static_cast struct "
    "switch template this thread_local throw true try typedef typeid typename typeof union "
    "unsigned using virtual void volatile wchar_t while xor xor_eq";

constexpr std::string_view common_macros =
    "I alloca assert assert_perror be16toh be32toh be64toh emit errno far foreach forever h_errno "
    "htobe16 htobe32 htobe64 htole16 htole32 htole64 i386 interface le16toh le32toh le64toh linux "
    "major makedev math_errhandling max min minor near offsetof sa_handler sched_priority setjmp "
    "si_status si_value signals slots small st_atime st_ctime st_mtime stderr stdin stdout strdupa "
    "unix va_arg va_copy va_end va_start";

constexpr std::string_view handle_members =
    "as entity_id erase exists find_attribute follow follow_all get id is_a is_kind_of link model "
    "record referrers schema_function set set_text_id shape text_id type_name";

// Names that generated code uses within its classes and namespaces.
constexpr std::string_view class_helpers =
    "Admitted EntityClass Handle HandleType SelectClass SelectValue Underlying";

// What a namespace at global scope would collide with: ours, and likely words of the C library.
constexpr std::string_view global_names =
    "abort abs access alarm classes clock close detail div exit exp expressdb floor free index "
    "link log main nice open pause pipe posix raise rand random read remove rename round schema "
    "select signal sleep socket stat std sync system time times timezone tm wait write";

std::vector<std::string> split_at(std::string_view text, std::string_view separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(text.substr(start, end - start));
    start = end + separator.size();
  }
  return parts;
}

NameScope scope_with(std::string_view names) {
  NameScope scope;
  for (std::string& name : split_at(names, " ")) {
    scope.reserve(std::move(name));
  }
  return scope;
}

bool is_keyword_or_macro(const std::string& name) {
  static const std::set<std::string> names = [] {
    const auto all = split_at(fmt::format("{} {}", cpp_keywords, common_macros), " ");
    return std::set(all.begin(), all.end());
  }();
  return names.contains(name);
}

bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}
bool is_small_letter(char c) {
  return c >= 'a' && c <= 'z';
}

/// `UDegree` is `U` and `Degree`; `Placement3D` is one word.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  bool within_word = false;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (!is_letter(name[at]) && !is_digit(name[at])) {
      within_word = false;
      continue;
    }
    const bool small_follows = at + 1 < name.size() && is_small_letter(name[at + 1]);
    if (!within_word ||
        (is_capital(name[at]) && (is_small_letter(name[at - 1]) || small_follows))) {
      words.emplace_back();
    }
    words.back() += name[at];
    within_word = true;
  }
  if (words.empty() || is_digit(words.front().front())) {
    words.insert(words.begin(), "x");
  }
  return words;
}

void check_namespace(const std::string& given) {
  const std::vector<std::string> parts = split_at(given, "::");
  for (const std::string& part : parts) {
    const bool is_word =
        !part.empty() && is_letter(part.front()) &&
        std::ranges::all_of(part, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
    if (!is_word) {
      throw UsageError("bad-namespace",
                       fmt::format("'{}' is not a C++ namespace: write names of letters, digits "
                                   "and underscores, joined by '::'",
                                   printable(given)));
    }
    NameScope scope = scope_with(
        &part == &parts.front() ? fmt::format("{} {}", global_names, class_helpers)
                                : fmt::format("classes detail expressdb std {}", class_helpers));
    if (scope.claim(part) != part) {
      throw UsageError("bad-namespace",
                       fmt::format("'{}' already has a meaning in C++ or in the generated code; "
                                   "choose another namespace",
                                   part));
    }
  }
}

} // namespace

std::string pascal_case(std::string_view express_name) {
  // Keeping all capitals would run the words together and invite clashes with macros.
  const bool shouts = std::ranges::none_of(express_name, is_small_letter);
  std::string name;
  for (const std::string& word : words_of(express_name)) {
    name += to_upper(word.front());
    name += shouts ? to_lower(word.substr(1)) : word.substr(1);
  }
  return name;
}

std::string snake_case(std::string_view express_name) {
  return to_lower(join(words_of(express_name), "_"));
}

std::string NameScope::claim(const std::string& name) {
  const std::string stem = name.ends_with('_') ? name : name + "_";
  std::string free = name;
  for (int attempt = 1; is_keyword_or_macro(free) || !taken_.insert(free).second; ++attempt) {
    free = attempt == 1 ? stem : stem + std::to_string(attempt);
  }
  return free;
}

CppNames::CppNames(const Schema& schema, const std::string& cpp_namespace)
    : namespace_(cpp_namespace.empty()
                     ? scope_with(global_names).claim(snake_case(to_lower(schema.name)))
                     : cpp_namespace),
      qualifier_(split_at(namespace_, "::").back()), accessors_(schema.entities.size()) {
  check_namespace(namespace_);
  NameScope classes = scope_with(fmt::format("{} {}", class_helpers, qualifier_));
  for (const Entity& declared : schema.entities) {
    entities_.push_back(classes.claim(pascal_case(declared.name)));
  }
  for (const DefinedType& declared : schema.defined_types) {
    types_.push_back(classes.claim(pascal_case(declared.name)));
  }

  const NameScope root_scope = scope_with(handle_members);
  std::vector<NameScope> scopes(schema.entities.size());
  std::vector<bool> named(schema.entities.size());
  for (const Entity& declared : schema.entities) {
    for (const EntityId id : declared.lineage) {
      if (!named[id]) {
        named[id] = true;
        order_.push_back(id);
        const std::vector<EntityId>& supertypes = schema.entities[id].supertypes;
        scopes[id] = supertypes.empty() ? root_scope : scopes[supertypes.front()];
        name_accessors(schema, id, scopes[id]);
      }
    }
  }
  // Last, so that they never take a name from an attribute, not even in a subtype.
  for (const EntityId id : order_) {
    name_adders(schema, id, scopes[id]);
  }
}

void CppNames::name_adders(const Schema& schema, EntityId id, NameScope& scope) {
  const std::vector<EntityId>& supertypes = schema.entities[id].supertypes;
  const std::vector<Accessors> none;
  const std::vector<Accessors>& of_base = supertypes.empty() ? none : accessors_[supertypes[0]];
  for (Accessors& accessors : accessors_[id]) {
    const auto known = std::ranges::find(of_base, accessors.setter, &Accessors::setter);
    const TypeKind kind = schema.resolve(schema.attributes[accessors.member.effective].type).kind;
    if (accessors.setter.empty() ||
        (kind != TypeKind::list && kind != TypeKind::set && kind != TypeKind::bag)) {
      continue;
    }
    const std::string stem = accessors.setter.substr(std::string_view("set_").size());
    accessors.adder = scope.claim("add_" + stem);
    accessors.remover = scope.claim("remove_" + stem);
    accessors.inherits_adder = accessors.inherited && known != of_base.end() &&
                               known->adder == accessors.adder &&
                               known->remover == accessors.remover;
  }
}

void CppNames::name_accessors(const Schema& schema, EntityId id, NameScope& scope) {
  const std::vector<EntityId>& supertypes = schema.entities[id].supertypes;
  const std::vector<Accessors> none;
  const std::vector<Accessors>& of_base = supertypes.empty() ? none : accessors_[supertypes[0]];
  for (const Member member : schema.members(id)) {
    const Attribute& attribute = schema.attributes[member.effective];
    const auto known = std::ranges::find_if(
        of_base, [&](const Accessors& other) { return other.member.original == member.original; });
    Accessors accessors;
    if (known != of_base.end() &&
        equal_ignoring_case(schema.attributes[known->member.effective].name, attribute.name)) {
      accessors = *known;
      accessors.inherited = known->member.effective == member.effective;
    } else {
      const std::string name = snake_case(attribute.name);
      accessors.getter = scope.claim(name);
      // `set_name` goes with the first attribute called so, even if that one cannot be set.
      const bool is_first = scope.reserve("attribute " + name);
      const std::string& stem = is_first ? name : accessors.getter;
      if (attribute.kind == AttributeKind::stored) {
        accessors.setter = scope.claim("set_" + stem);
        accessors.unsetter = attribute.optional ? scope.claim("unset_" + stem) : "";
      }
    }
    accessors.member = member;
    accessors_[id].push_back(std::move(accessors));
  }
}

} // namespace expressdb::compiler
