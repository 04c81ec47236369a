#pragma once

#include "express/syntax/tree.hpp"

namespace expressdb::express {

/// Fills the tree from its source. A mistake is reported and then repaired or skipped, so that
/// one run finds them all.
void parse_file(FileSyntax& tree, Reporter& reporter);

/// Parses the tree's tokens as one expression. None if they are not one.
[[nodiscard]] Syntax parse_tokens(FileSyntax& tree, Reporter& reporter);

} // namespace expressdb::express
