/* The tests' pseudoconsoles come from this library, if there is one. Wine 8's console dies of the flags that they ask for. */
#include <windows.h>

static FARPROC of_system(const char *name) {
    return GetProcAddress(GetModuleHandleA("kernel32.dll"), name);
}

__declspec(dllexport) HRESULT WINAPI CreatePseudoConsole(COORD size, HANDLE input, HANDLE output, DWORD flags, void **console) {
    return ((HRESULT(WINAPI *)(COORD, HANDLE, HANDLE, DWORD, void **))of_system("CreatePseudoConsole"))(size, input, output, 0, console);
}

__declspec(dllexport) HRESULT WINAPI ResizePseudoConsole(void *console, COORD size) {
    return ((HRESULT(WINAPI *)(void *, COORD))of_system("ResizePseudoConsole"))(console, size);
}

__declspec(dllexport) void WINAPI ClosePseudoConsole(void *console) {
    ((void(WINAPI *)(void *))of_system("ClosePseudoConsole"))(console);
}
