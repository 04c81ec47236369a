#pragma once

// All that a program needs to load, query, check, change and save a model of any schema.
#include <expressdb/exchange/document.hpp>
#include <expressdb/exchange/editing.hpp>
#include <expressdb/exchange/functions.hpp>
#include <expressdb/exchange/review.hpp>
#include <expressdb/express/compile.hpp>
#include <expressdb/express/library.hpp>
#include <expressdb/ifc/global_id.hpp>
#include <expressdb/ifc/project.hpp>
#include <expressdb/part21/part21.hpp>
#include <expressdb/part28/part28.hpp>
#include <expressdb/query/query.hpp>
#include <expressdb/runtime/diff.hpp>
#include <expressdb/runtime/extract.hpp>
#include <expressdb/runtime/migrate.hpp>
#include <expressdb/runtime/typed.hpp>
#include <expressdb/runtime/validation.hpp>
#include <expressdb/step/assembly.hpp>
