; The Windows installer, for every account on a machine. It never touches a desk's own folder.
; windows.py defines VERSION, FOLDER, ICON and OUT.
Unicode true
ManifestDPIAware true
RequestExecutionLevel admin
SetCompressor /SOLID lzma
; A file that cannot be written must fail a silent install, not be left out of it.
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh

!define TITLE "Dispatch Console"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\dispatch-console"
!define COMMAND "Software\Microsoft\Windows\CurrentVersion\App Paths\dispatch-console.exe"
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
; The stock text says to close every other program, and here one of those is the CAD.
!define MUI_WELCOMEPAGE_TEXT "This installs ${TITLE} ${VERSION} for every account on this \
    computer.$\r$\n$\r$\nThe CAD and other programs can stay open, and no restart is needed. \
    An upgrade keeps each desk's journal and settings."
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Each desk's journal and settings stay."

Name "${TITLE}"
OutFile "${OUT}"
BrandingText "${TITLE} ${VERSION}"

; The folder is fixed: programs may run only from Program Files on a locked-down machine.
!define PLACE "$PROGRAMFILES64\${TITLE}"
InstallDir "${PLACE}"

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a program that is running.
!macro RefuseWhileRunning PROGRAM
    ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${PROGRAM}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_ICONSTOP|MB_RETRYCANCEL "${TITLE} is running (${PROGRAM}). \
            Close it in every account on this computer, then retry." /SD IDCANCEL IDRETRY`
            SetErrorLevel 2
            Quit
        ${EndIf}
    ${Loop}
!macroend

; Only what the installer put there, so that no library of an old version stays behind.
!macro RemoveProgram
    SetShellVarContext all
    SetRegView 64
    !insertmacro RefuseWhileRunning dispatch-console-window.exe
    !insertmacro RefuseWhileRunning dispatch-console.exe
    !insertmacro RefuseWhileRunning nats-server.exe
    RMDir /r "$INSTDIR\_internal"
    RMDir /r "$INSTDIR\docs"
    Delete "$INSTDIR\dispatch-console-window.exe"
    Delete "$INSTDIR\dispatch-console.exe"
    Delete "$INSTDIR\nats-server.exe"
    Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
!macroend

Section
    StrCpy $INSTDIR "${PLACE}"
    !insertmacro RemoveProgram
    SetOutPath "$INSTDIR"
    File /r "${FOLDER}\*"
    ; The site folder holds trusted keys, and any user may add files to ProgramData as it comes.
    ; Administrators and the system may write here, and users may read.
    CreateDirectory "$APPDATA\dispatch-console"
    nsExec::Exec '"$SYSDIR\icacls.exe" "$APPDATA\dispatch-console" /inheritance:r /grant:r \
        *S-1-5-32-544:(OI)(CI)F *S-1-5-18:(OI)(CI)F *S-1-5-32-545:(OI)(CI)RX'
    Pop $0
    ${If} $0 != 0
        MessageBox MB_ICONEXCLAMATION "Make $APPDATA\dispatch-console read-only for users." /SD IDOK
    ${EndIf}
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\${TITLE}.lnk" "$INSTDIR\dispatch-console-window.exe"
    CreateShortcut "$DESKTOP\${TITLE}.lnk" "$INSTDIR\dispatch-console-window.exe"
    WriteRegStr HKLM "${COMMAND}" "" "$INSTDIR\dispatch-console.exe"
    WriteRegStr HKLM "${ENTRY}" DisplayName "${TITLE}"
    WriteRegStr HKLM "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKLM "${ENTRY}" DisplayIcon "$INSTDIR\dispatch-console-window.exe"
    WriteRegStr HKLM "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKLM "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKLM "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKLM "${ENTRY}" NoModify 1
    WriteRegDWORD HKLM "${ENTRY}" NoRepair 1
SectionEnd

Section Uninstall
    !insertmacro RemoveProgram
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\${TITLE}.lnk"
    Delete "$DESKTOP\${TITLE}.lnk"
    DeleteRegKey HKLM "${COMMAND}"
    DeleteRegKey HKLM "${ENTRY}"
SectionEnd
