/* A plugin whose constructor runs a function of its host's. */
void while_loading(void);

__attribute__((constructor)) static void load(void) { while_loading(); }
