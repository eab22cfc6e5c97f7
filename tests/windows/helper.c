/* Stands in for the Windows programs that qualcap meets.
 *
 *     helper hold FILE COMMAND    runs a command while FILE is open as Excel keeps it
 *     helper alone COMMAND        runs a command in a console of its own, as the file manager does
 *     helper URL                  writes the address to opened.txt, as a browser that does nothing else
 */
#include <stdio.h>
#include <string.h>
#include <windows.h>

static int run(char *command, DWORD flags) {
    STARTUPINFOA startup = {.cb = sizeof startup};
    PROCESS_INFORMATION process;
    DWORD code = 99;
    if (CreateProcessA(NULL, command, NULL, NULL, TRUE, flags, NULL, NULL, &startup, &process)) {
        WaitForSingleObject(process.hProcess, INFINITE);
        GetExitCodeProcess(process.hProcess, &code);
    }
    return (int)code;
}

int main(int count, char **arguments) {
    if (count == 4 && !strcmp(arguments[1], "hold")) {
        CreateFileA(arguments[2], GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
        return run(arguments[3], 0);
    }
    if (count == 3 && !strcmp(arguments[1], "alone")) return run(arguments[2], CREATE_NO_WINDOW);
    FILE *opened = fopen("opened.txt", "w");
    fputs(arguments[count - 1], opened);
    return fclose(opened);
}
