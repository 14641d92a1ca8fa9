@echo off
rem On a network share, pushd lends the folder a drive letter.
pushd "%~dp0"
cls
set code=1
if exist files\python\python.exe goto run
echo "%~n0"
echo Right-click the zip file, choose Extract All, and start this from the new folder.
goto end
:run
files\python\python.exe -B -m nanzan_tt.install {command}
set code=%errorlevel%
:end
popd
pause
exit /b %code%
