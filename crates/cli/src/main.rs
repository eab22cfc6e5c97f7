//! The `qualcap` executable.

use std::process::ExitCode;

use qualcap_driver::Home;

/// From the file manager, a program gets a console to itself, which would close before its help
/// could be read.
#[cfg(windows)]
#[allow(unsafe_code)]
fn is_from_file_manager() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the list has room for as many as it is said to.
    unsafe {
        windows_sys::Win32::System::Console::GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1
    }
}

#[cfg(not(windows))]
fn is_from_file_manager() -> bool {
    false
}

fn main() -> ExitCode {
    qualcap_driver::serve_if_worker();
    // Windows leaves patterns such as *.csv to the program.
    let mut arguments: Vec<_> = wild::args_os().collect();
    if arguments.len() == 1 && is_from_file_manager() {
        arguments.extend(["serve".into(), "--open".into()]);
    }
    qualcap::run(arguments, Home::of_executable()).into()
}
