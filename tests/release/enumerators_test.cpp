#include "harness.hpp"

#include <expressdb/core/code.hpp>
#include <expressdb/core/schema.hpp>
#include <expressdb/core/value.hpp>
#include <expressdb/iec82045/metadata.hpp>
#include <expressdb/iso29481_2/conversations.hpp>
#include <expressdb/part28/part28.hpp>
#include <expressdb/runtime/migrate.hpp>
#include <expressdb/runtime/validation.hpp>

namespace release {
BOOST_AUTO_TEST_SUITE(enumerators_test)

using namespace expressdb;

template <class Enum>
bool count_from_zero(std::initializer_list<Enum> items) {
  int next = 0;
  return std::ranges::all_of(items, [&](Enum item) { return static_cast<int>(item) == next++; });
}

// Databases store some of these numbers, and programs may store or order by any.
BOOST_AUTO_TEST_CASE(numbers_stay) {
  {
    using enum Op;
    CHECK(count_from_zero({indeterminate,
                           integer,
                           real,
                           logical,
                           string,
                           binary,
                           enumeration_item,
                           self,
                           variable,
                           outer_variable,
                           constant,
                           population,
                           attribute,
                           named_attribute,
                           group,
                           index,
                           slice,
                           aggregate,
                           repeated,
                           interval,
                           query,
                           call,
                           builtin,
                           construct,
                           negate,
                           logical_not,
                           add,
                           subtract,
                           multiply,
                           divide,
                           integer_divide,
                           modulo,
                           power,
                           logical_and,
                           logical_or,
                           logical_xor,
                           combine,
                           equal,
                           not_equal,
                           less,
                           less_equal,
                           greater,
                           greater_equal,
                           same,
                           not_same,
                           in,
                           like,
                           block,
                           assign,
                           if_else,
                           case_of,
                           case_arm,
                           repeat,
                           alias,
                           return_to,
                           escape,
                           skip}));
  }
  {
    using enum Builtin;
    CHECK(
        count_from_zero({abs,     acos,    asin,    atan,     blength,      cos,     exists, exp,
                         format,  hibound, hiindex, length,   lobound,      log,     log2,   log10,
                         loindex, nvl,     odd,     rolesof,  sin,          size_of, sqrt,   tan,
                         type_of, usedin,  value,   value_in, value_unique, insert,  remove}));
  }
  {
    using enum Severity;
    CHECK(count_from_zero({note, warning, error}));
  }
  {
    using enum TypeKind;
    CHECK(count_from_zero({integer, real, number, boolean, logical, string, binary, entity, defined,
                           enumeration, select, array, list, set, bag, aggregate, generic,
                           generic_entity}));
  }
  {
    using enum AttributeKind;
    CHECK(count_from_zero({stored, derived, inverse}));
  }
  {
    using enum SupertypeExpression::Kind;
    CHECK(count_from_zero({entity, one_of, all_of, and_or}));
  }
  {
    using enum AlgorithmKind;
    CHECK(count_from_zero({function, procedure, rule}));
  }
  {
    using enum Logical;
    CHECK(count_from_zero({false_, unknown, true_}));
  }
  {
    using enum ValueKind;
    CHECK(count_from_zero({unset, derived, integer, real, logical, string, binary, enumeration,
                           reference, list, typed, verbatim}));
  }
  {
    using enum OpenMode;
    CHECK(count_from_zero({create_if_missing, existing, read_only}));
  }
  {
    using enum Referrers;
    CHECK(count_from_zero({refuse, detach}));
  }
  {
    using enum Losses;
    CHECK(count_from_zero({refuse, accept}));
  }
  {
    using enum FindingKind;
    CHECK(count_from_zero({syntax, header, structure, inverse, unique, where, global}));
  }
  {
    using enum part28::Binding;
    CHECK(count_from_zero({edition2, ifcxml4, iso29481_2}));
  }
  {
    using enum interaction::Acceptance;
    CHECK(count_from_zero({stored, already_stored, people_updated}));
  }
  {
    using enum documents::Obligation;
    CHECK(count_from_zero({optional, mandatory, with_revision, with_release}));
  }
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
