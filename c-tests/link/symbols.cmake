# Fails unless every global that LIBRARY defines is pk_*. Then it can replace nothing of the host's, such as memcpy.
execute_process(COMMAND "${NM}" -g --defined-only "${LIBRARY}" OUTPUT_VARIABLE listing COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "[0-9a-f]+ [A-Za-z] [^\n]+" symbols "${listing}")
list(FILTER symbols EXCLUDE REGEX " _?pk_[a-z0-9_]+$")
if(symbols OR NOT listing MATCHES "pk_squarefree")
  message(FATAL_ERROR "${LIBRARY} must define pk_* and nothing else; the rest: ${symbols}")
endif()
