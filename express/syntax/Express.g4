// The syntax of EXPRESS, ISO 10303-11:2004. Tokens come from lexer.cpp.
//
// One token decides every choice, except for the labels of WHERE and UNIQUE rules, which take
// two. What only declarations can tell apart (a call from an entity constructor, an attribute from
// an enumeration item) has one rule here and is settled during resolution.
grammar Express;

tokens { NAME, INTEGER_LITERAL, REAL_LITERAL, STRING_LITERAL, BINARY_LITERAL, INVALID }

// Schemas. recovery.cpp parses a file piece by piece, so that a mistake spoils one piece only.

file : (schema_head schema_item* schema_end)+ EOF ;
schema_head : 'SCHEMA' name version_id? ';' ;
version_id : STRING_LITERAL | '{' (NAME | INTEGER_LITERAL | '(' | ')' | '-')* '}' ;
schema_item : interface_clause | constant_block | declaration | rule_declaration ;
schema_end : 'END_SCHEMA' ';' ;
lone_expression : expression EOF ;

interface_clause
  : ('USE' | 'REFERENCE') 'FROM' name ('(' interface_item (',' interface_item)* ')')? ';' ;
interface_item : name ('AS' name)? ;

constant_block : 'CONSTANT' constant_declaration* 'END_CONSTANT' ';' ;
constant_declaration : name ':' type ':=' expression ';' ;

declaration
  : entity_declaration | type_declaration | constraint_declaration
  | function_declaration | procedure_declaration ;

name : NAME ;
name_list : '(' name (',' name)* ')' ;

// Types

type_declaration
  : 'TYPE' name '=' (type | constructed_type) ';' where_clause? 'END_TYPE' ';' ;
constructed_type
  : 'EXTENSIBLE' (enumeration_type | 'GENERIC_ENTITY'? select_type)
  | enumeration_type
  | select_type ;
enumeration_type : 'ENUMERATION' ('OF' name_list | extension)? ;
select_type : 'SELECT' (name_list | extension)? ;
extension : 'BASED_ON' name ('WITH' name_list)? ;

type : name | simple_type | aggregate_type | generic_type ;
simple_type
  : 'INTEGER' | 'NUMBER' | 'BOOLEAN' | 'LOGICAL'
  | 'REAL' ('(' expression ')')?
  | ('STRING' | 'BINARY') ('(' expression ')' 'FIXED'?)? ;
aggregate_type
  : 'ARRAY' bounds? 'OF' 'OPTIONAL'? 'UNIQUE'? type
  | 'LIST' bounds? 'OF' 'UNIQUE'? type
  | ('SET' | 'BAG') bounds? 'OF' type
  | 'AGGREGATE' (':' name)? 'OF' type ;
generic_type : ('GENERIC' | 'GENERIC_ENTITY') (':' name)? ;
bounds : '[' expression ':' expression ']' ;

// Entities

entity_declaration
  : 'ENTITY' name supertype_clause? subtype_clause? ';'
    explicit_attribute*
    ('DERIVE' derived_attribute+)?
    ('INVERSE' inverse_attribute+)?
    ('UNIQUE' unique_rule+)?
    where_clause?
    'END_ENTITY' ';' ;
supertype_clause
  : 'ABSTRACT' ('SUPERTYPE' ('OF' '(' supertype_expression ')')?)?
  | 'SUPERTYPE' 'OF' '(' supertype_expression ')' ;
subtype_clause : 'SUBTYPE' 'OF' name_list ;

explicit_attribute : attribute_name (',' attribute_name)* ':' 'OPTIONAL'? type ';' ;
derived_attribute : attribute_name ':' type ':=' expression ';' ;
inverse_attribute
  : attribute_name ':' (('SET' | 'BAG') bounds? 'OF')? name 'FOR' inverted_attribute ';' ;
inverted_attribute : name ('.' name)? | inherited_attribute ;
attribute_name : name | inherited_attribute ('RENAMED' name)? ;
inherited_attribute : 'SELF' '\\' name '.' name ;

label : name ':' ;
unique_rule : label? (name | inherited_attribute) (',' (name | inherited_attribute))* ';' ;
where_clause : 'WHERE' where_rule+ ;
where_rule : label? expression ';' ;

constraint_declaration
  : 'SUBTYPE_CONSTRAINT' name 'FOR' name ';'
    ('ABSTRACT' 'SUPERTYPE' ';')?
    ('TOTAL_OVER' name_list ';')?
    (supertype_expression ';')?
    'END_SUBTYPE_CONSTRAINT' ';' ;
supertype_expression : supertype_factor ('ANDOR' supertype_factor)* ;
supertype_factor : supertype_term ('AND' supertype_term)* ;
supertype_term : name | one_of | '(' supertype_expression ')' ;
one_of : 'ONEOF' '(' supertype_expression (',' supertype_expression)* ')' ;

// Algorithms

function_declaration
  : 'FUNCTION' name ('(' parameter (';' parameter)* ')')? ':' type ';'
    algorithm_head block 'END_FUNCTION' ';' ;
procedure_declaration
  : 'PROCEDURE' name ('(' parameter (';' parameter)* ')')? ';'
    algorithm_head block 'END_PROCEDURE' ';' ;
rule_declaration
  : 'RULE' name 'FOR' name_list ';' algorithm_head block where_clause 'END_RULE' ';' ;
parameter : 'VAR'? name (',' name)* ':' type ;
algorithm_head : (declaration | constant_block)* ('LOCAL' local_variable* 'END_LOCAL' ';')? ;
local_variable : name (',' name)* ':' type (':=' expression)? ';' ;

// Statements

block : statement* ;
statement
  : assignment_or_call | if_statement | case_statement | repeat_statement | alias_statement
  | compound_statement | return_statement | jump_statement | null_statement ;
assignment_or_call : name (arguments? | qualifier* ':=' expression) ';' ;
if_statement : 'IF' expression 'THEN' block ('ELSE' block)? 'END_IF' ';' ;
case_statement : 'CASE' expression 'OF' case_arm* otherwise_arm? 'END_CASE' ';' ;
case_arm : expression (',' expression)* ':' statement ;
otherwise_arm : 'OTHERWISE' ':' statement ;
repeat_statement : 'REPEAT' counter? while_control? until_control? ';' block 'END_REPEAT' ';' ;
counter : name ':=' expression 'TO' expression ('BY' expression)? ;
while_control : 'WHILE' expression ;
until_control : 'UNTIL' expression ;
alias_statement : 'ALIAS' name 'FOR' primary ';' block 'END_ALIAS' ';' ;
compound_statement : 'BEGIN' block 'END' ';' ;
return_statement : 'RETURN' ('(' expression ')')? ';' ;
jump_statement : ('ESCAPE' | 'SKIP') ';' ;
null_statement : ';' ;

// Expressions, from the loosest binding to the tightest

expression
  : sum (('=' | '<>' | '<' | '<=' | '>' | '>=' | ':=:' | ':<>:' | 'IN' | 'LIKE') sum)? ;
sum : product (('+' | '-' | 'OR' | 'XOR') product)* ;
product : power (('*' | '/' | 'DIV' | 'MOD' | 'AND' | '||') power)* ;
power : unary ('**' unary)? ;
unary : ('+' | '-' | 'NOT') unary | primary ;
primary
  : literal | aggregate_value | interval
  | (name arguments? | self | query | '(' expression ')') qualifier* ;

literal
  : INTEGER_LITERAL | REAL_LITERAL | STRING_LITERAL | BINARY_LITERAL
  | 'TRUE' | 'FALSE' | 'UNKNOWN' | 'PI' | 'CONST_E' | '?' ;
self : 'SELF' ;
arguments : '(' (expression (',' expression)*)? ')' ;
qualifier : '.' name | '\\' name | '[' expression (':' expression)? ']' ;
aggregate_value : '[' (element (',' element)*)? ']' ;
element : expression (':' expression)? ;
interval : '{' sum ('<' | '<=') sum ('<' | '<=') sum '}' ;
query : 'QUERY' '(' name '<*' sum '|' expression ')' ;
