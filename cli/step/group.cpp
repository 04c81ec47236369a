#include "cli/common/command.hpp"

namespace expressdb::cli {
namespace {

const Registration<>
    step_group({.name = "step",
                .summary = "Answers questions about products in AP203, AP214 and AP242",
                .example = "expressdb step bom gearbox.stp"});

} // namespace
} // namespace expressdb::cli
